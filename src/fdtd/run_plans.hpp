#pragma once

#include "fdtd/stimulus.hpp"
#include "grid/components.hpp"

namespace afdfd {

/// As few runs as give all rows, source by source. Throws InputError for a pulse that misses a frequency, and
/// for too many steps or traces.
std::vector<RunPlan> plan_runs(const Stage& stage, Precision precision, Warnings& warnings);

/// It refers to the stimulus.
Space space_for(const Stimulus& stimulus, Warnings& warnings);

/// Those that the sources reach, through the curls and the media.
Components active_components(const Stimulus& stimulus);

}  // namespace afdfd
