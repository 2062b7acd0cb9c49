#pragma once

#include "study/solve_scene.hpp"

namespace afdfd {

/// From the coarsest. The finest is finer than the scene's own grid, if the memory allows.
std::vector<GridLevel> convergence_levels(const Scene& scene, const RunOptions& options);

/// The finest grid's report, with each result extrapolated and its error estimated. The file may be null.
Report converge(const Scene& scene, const RunOptions& options, ResultFile* file);

}  // namespace afdfd
