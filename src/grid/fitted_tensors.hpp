#pragma once

#include "grid/sampled_media.hpp"

namespace afdfd {

/// Gives the edges beside curved metals their values at one frequency, in place of the averages.
void fit_to_curved_metals(SampledTensor& tensor, const Geometry& geometry, Field field, double frequency);

}  // namespace afdfd
