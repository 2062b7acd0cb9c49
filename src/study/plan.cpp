#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/memory.hpp"
#include "study/checker.hpp"
#include "study/convergence.hpp"
#include "study/job.hpp"

namespace afdfd {

Plan plan(const Scene& scene, const RunOptions& options) {
  if (options.check) Checker(scene).validate(options);
  Job job(scene, options, reported_level(scene, options));
  Plan plan;
  for (const Axis a : kAxes) {
    plan.cells[a] = job.grid[a].cells();
    plan.pml_cells[a] = {job.grid[a].pml_cells(0), job.grid[a].pml_cells(1)};
    plan.step[a] = job.grid[a].is_uniform() ? 0 : job.grid[a].step();
    plan.least_step[a] = job.grid[a].is_uniform() ? 0 : job.grid[a].least_step();
  }
  plan.solver = job.solver;
  plan.predicted_memory_bytes = job.least_cost().bytes;

  const bool can_sample = plan.predicted_memory_bytes <= memory_limit_bytes();
  if (can_sample) {
    const SampledGeometry geometry(scene, job.grid, job.warnings);
    job.report_clamps(geometry);
    const auto [lowest, highest] = scene.band();
    for (const double frequency : std::set{lowest, highest}) {
      const SampledMedia media = geometry.media_at(frequency);
      const std::vector<DriveGroup> groups = job.checked_drives(media);
      for (const DriveGroup& group : groups) check_drives(group, media, job.warnings);
      plan.predicted_memory_bytes = job.cost(media, groups).bytes;
    }
  }
  if (plan.predicted_memory_bytes > memory_limit_bytes()) {
    job.warnings.add(fmt::format(
        "this scene needs more than the {} of memory here{}", format_bytes(memory_limit_bytes()),
        can_sample ? "" : ", so it was not checked on its grid and the prediction is a lower bound"));
  }
  plan.warnings = job.warnings.messages();
  return plan;
}

}  // namespace afdfd
