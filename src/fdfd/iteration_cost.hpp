#pragma once

#include "fdfd/cost.hpp"

namespace afdfd {

/// Whether the matrix is complex symmetric as it stands.
bool iterates_symmetrically(const SampledMedia& media, const RealVector& bloch);

/// Of one iteration, on a typical processor.
double seconds_per_iteration(const YeeGrid& grid, const MatrixTraits& traits);

}  // namespace afdfd
