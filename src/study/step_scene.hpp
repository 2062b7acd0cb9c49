#pragma once

#include <deque>

#include "fdtd/stimulus.hpp"
#include "output/result_sink.hpp"
#include "study/job.hpp"

namespace afdfd {

/// The runs that a scene takes in the time domain, checked but not begun.
struct Itinerary {
  Itinerary(Job& job, const RunOptions& options, const std::optional<GridLevel>& level,
            const PmlFailures& failures);

  /// One for each of the job's grids. They are of one size.
  std::deque<Stage> stages;
  std::vector<RunPlan> runs;
  /// With no steps yet.
  Stepping stepping;
  double memory_bytes = 0;
  Index clamped_cells = 0;
};

/// As `solve_scene`, in the time domain. With a file, it keeps a checkpoint beside that.
Report step_scene(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level,
                  ResultSink* file);

}  // namespace afdfd
