#pragma once

#include "fdtd/stimulus.hpp"

namespace afdfd {

/// In bytes, before anything is known of the media.
double least_footprint(const Scene& scene, const YeeGrid& grid, Precision precision);

/// Of the largest run.
double footprint(const Stage& stage, const std::vector<RunPlan>& plans, Precision precision);

}  // namespace afdfd
