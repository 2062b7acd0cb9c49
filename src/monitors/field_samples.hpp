#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

Results measure(const ProbeMonitor& monitor, const Observation& observation, Warnings& warnings);
Results measure(const FieldsMonitor& monitor, const Observation& observation, Warnings& warnings);

}  // namespace afdfd
