#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/memory.hpp"
#include "fdtd/footprint.hpp"
#include "study/checker.hpp"
#include "study/convergence.hpp"
#include "study/step_scene.hpp"

namespace afdfd {
namespace {

void describe_grid(const YeeGrid& grid, Plan& plan) {
  for (const Axis a : kAxes) {
    plan.cells[a] = grid[a].cells();
    plan.pml_cells[a] = {grid[a].pml_cells(0), grid[a].pml_cells(1)};
    plan.step[a] = grid[a].is_uniform() ? 0 : grid[a].step();
    plan.least_step[a] = grid[a].is_uniform() ? 0 : grid[a].least_step();
  }
}

void plan_solves(Job& job, Plan& plan) {
  const SampledGeometry geometry(job.scene, job.grid, job.warnings);
  job.report_clamps(geometry);
  const auto [lowest, highest] = job.scene.band();
  for (const double frequency : std::set{lowest, highest}) {
    const SampledMedia media = geometry.media_at(frequency);
    const std::vector<DriveGroup> groups = job.checked_drives(media);
    for (const DriveGroup& group : groups) check_drives(group, media, job.warnings);
    plan.predicted_memory_bytes = job.cost(media, groups).bytes;
  }
}

void plan_steps(Job& job, const RunOptions& options, const std::optional<GridLevel>& level, Plan& plan) {
  const Itinerary itinerary(job, options, level, {});
  describe_grid(itinerary.stage.grid(), plan);
  plan.stepping = itinerary.stepping;
  plan.stepping->steps = itinerary.stage.steps().value_or(0) * itinerary.stepping.runs;
  plan.predicted_memory_bytes = itinerary.memory_bytes;
}

}  // namespace

Plan plan(const Scene& scene, const RunOptions& options) {
  if (options.check) Checker(scene).validate(options);
  const std::optional<GridLevel> level = reported_level(scene, options);
  Job job(scene, options, level);
  Plan plan;
  describe_grid(job.grid, plan);
  plan.solver = job.solver;
  if (scene.method == Method::fdtd) plan.stepping.emplace();
  plan.predicted_memory_bytes =
      plan.stepping ? least_footprint(scene, job.grid, options.precision.value_or(scene.time.precision))
                    : job.least_cost().bytes;

  const bool can_sample = plan.predicted_memory_bytes <= memory_limit_bytes();
  if (can_sample) plan.stepping ? plan_steps(job, options, level, plan) : plan_solves(job, plan);
  if (plan.predicted_memory_bytes > memory_limit_bytes()) {
    job.warnings.add(fmt::format(
        "this scene needs more than the {} of memory here{}", format_bytes(memory_limit_bytes()),
        can_sample ? "" : ", so it was not checked on its grid and the prediction is a lower bound"));
  }
  plan.warnings = job.warnings.messages();
  return plan;
}

}  // namespace afdfd
