#pragma once

#include "fdfd/cost.hpp"
#include "fdfd/window.hpp"

namespace afdfd {

/// Whether the matrix is complex symmetric as it stands.
bool iterates_symmetrically(const SampledMedia& media, const RealVector& bloch);

/// Of one iteration in a window, on a typical processor.
double seconds_per_iteration(const YeeGrid& grid, const MatrixTraits& traits, const Window& window);

/// It leaves out the iterations themselves, whose number and window depend on the media.
Cost least_iteration_cost(const YeeGrid& grid, const MatrixTraits& traits);

/// For so many sources with one Bloch vector. The time may be off by a factor of three.
Cost iteration_cost(const SampledMedia& media, const RealVector& bloch, std::size_t sources);

}  // namespace afdfd
