#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

void warn_of_dipoles_in_loss(const Monitor& monitor, const Setting& setting, Warnings& warnings);

/// Warns of dipoles that have no Purcell factor, or whose power depends on the grid.
void check_emitters(const Monitor& monitor, const Setting& setting, Warnings& warnings);

double emitted_power(const Observation& observation);

Results measure(const EmissionMonitor& monitor, const Observation& observation, Warnings& warnings);

}  // namespace afdfd
