#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

Results measure(const DiffractionMonitor& monitor, const Observation& observation, Warnings& warnings);

}  // namespace afdfd
