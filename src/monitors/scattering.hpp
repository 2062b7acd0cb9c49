#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// About that of one side of the range, in the units of a cross section.
double area_of_range(const Observation& observation);
/// A solve knows the flow through that area to about 1e-10, so a smaller share than this may be round-off.
inline constexpr double kLeastSureShare = 1e-8;

Results measure(const ScatteringMonitor& monitor, const Observation& observation, Warnings& warnings);

}  // namespace afdfd
