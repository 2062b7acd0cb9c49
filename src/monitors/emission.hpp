#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// Warns of dipoles that have no Purcell factor, or whose power depends on the grid.
void check_emitters(const Monitor& monitor, const Setting& setting, Warnings& warnings);

/// -½ Σ p*·E over the dipoles, or with H for magnetic ones. The real part is the power that they emit.
Complex complex_power(const Observation& observation);

Results measure(const EmissionMonitor& monitor, const Observation& observation, Warnings& warnings);

}  // namespace afdfd
