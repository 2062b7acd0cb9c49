#pragma once

#include "afdfd/model/scene.hpp"

namespace afdfd {

/// A `polarimetry` monitor needs two polarisations in each direction. This adds the source NAME_crossed for
/// each wave that has no partner. Expectations stay about the sources that the scene names.
void add_crossed_waves(Scene& scene);

}  // namespace afdfd
