#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// Of the scene's objects, once each and in their order.
std::vector<std::string> object_names(const Scene& scene);

Results measure(const AbsorptionMonitor& monitor, const Observation& observation, Warnings& warnings);

}  // namespace afdfd
