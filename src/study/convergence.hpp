#pragma once

#include "study/solve_scene.hpp"

namespace afdfd {

/// The grid whose results a run reports: the finest of a series, or else none, for the scene's own.
std::optional<GridLevel> reported_level(const Scene& scene, const RunOptions& options);

/// The finest grid's report, with each result extrapolated and its error estimated. The file may be null.
Report converge(const Scene& scene, const RunOptions& options, ResultSink* file);

}  // namespace afdfd
