#pragma once

#include "fdtd/stimulus.hpp"

namespace afdfd {

/// In bytes, before anything is known of the media.
double least_footprint(const Scene& scene, const YeeGrid& grid, Precision precision);

/// Of the largest run.
double footprint(const Stage& stage, const std::vector<RunPlan>& plans, Precision precision);
/// The part of that which a stage holds even while it has no run.
double stage_bytes(const Stage& stage);

/// About the least that these runs write for a monitor's traces.
double trace_bytes(const Monitor& monitor, const Stage& stage, const std::vector<RunPlan>& plans);

}  // namespace afdfd
