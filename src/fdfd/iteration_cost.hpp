#pragma once

#include "fdfd/cost.hpp"

namespace afdfd {

/// Whether the matrix is complex symmetric as it stands.
bool iterates_symmetrically(const SampledMedia& media, const RealVector& bloch);

/// Of one iteration, on a typical processor.
double seconds_per_iteration(const YeeGrid& grid, const MatrixTraits& traits);

/// Its time leaves out the iterations, whose number depends on the media.
Cost least_iteration_cost(const YeeGrid& grid, const MatrixTraits& traits);

/// For so many sources with one Bloch vector. The time may be off by a factor of three.
Cost iteration_cost(const SampledMedia& media, const RealVector& bloch, std::size_t sources);

}  // namespace afdfd
