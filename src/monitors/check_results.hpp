#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// Warns if a monitor's results break the balance of power, or are so small that round-off may spoil them.
void check_results(const Monitor& monitor, const Results& results, const Observation& observation,
                   Warnings& warnings);

}  // namespace afdfd
