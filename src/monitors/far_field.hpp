#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// The axes of a pattern, with defaults for the angles that were not given: θ and φ, or in 2D only φ.
std::vector<Dimension> pattern_axes(const FarFieldMonitor& monitor, const Domain& domain);

/// Whether a far-field monitor around the whole range would be accepted.
bool has_far_field(const Setting& setting);
/// The power that it would give.
double far_field_power(const Observation& observation);

Results measure(const FarFieldMonitor& monitor, const Observation& observation, Warnings& warnings);

}  // namespace afdfd
