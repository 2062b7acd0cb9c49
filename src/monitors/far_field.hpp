#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// The axes of a pattern, with defaults for the angles that were not given: θ and φ, or in 2D only φ.
std::vector<Dimension> pattern_axes(const FarFieldMonitor& monitor, const Domain& domain);

Results measure(const FarFieldMonitor& monitor, const Observation& observation, Warnings& warnings);

}  // namespace afdfd
