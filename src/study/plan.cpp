#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <span>

#include "core/memory.hpp"
#include "fdtd/footprint.hpp"
#include "output/result_format.hpp"
#include "study/checker.hpp"
#include "study/convergence.hpp"
#include "study/fast_sweep.hpp"
#include "study/row_limits.hpp"
#include "study/run_threads.hpp"
#include "study/step_scene.hpp"
#include "study/validation.hpp"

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

void plan_solves(Job& job, const YeeGrid& grid, const RunOptions& options, Plan& plan) {
  const SampledGeometry geometry(job.scene, grid, job.warnings);
  job.report_clamps(geometry);
  const auto [lowest, highest] = job.scene.band();
  for (const double frequency : std::set{lowest, highest}) {
    const SampledMedia media = geometry.media_at(frequency);
    const std::vector<DriveGroup> groups = checked_drives(job.scene, media, job.warnings);
    for (const DriveGroup& group : groups) check_drives(group, media, job.warnings);
    const Cost cost = choose_solver(media, groups, job.wish).cost;
    plan.solver = cost.solver;
    plan.predicted_seconds = cost.seconds;
    plan.predicted_memory_bytes = cost.bytes;
    const std::size_t count = job.scene.frequencies.size();
    if (is_fast_sweep(count, options)) plan.predicted_memory_bytes += fast_sweep_bytes(job, geometry, cost);
    if (count > 1 && job.grid.dimensions() == 3 && cost.solver != SolverKind::iterative &&
        has_room_to_keep_factors(cost))
      plan.predicted_memory_bytes += kShareForKeptFactors * cost.bytes;
  }
}

/// For the dearest of the grids.
void plan_solves(Job& job, const RunOptions& options, Plan& plan) {
  plan_solves(job, job.grid, options, plan);
  for (const YeeGrid& grid : std::span(job.grids).subspan(1)) {
    Plan other = plan;
    plan_solves(job, grid, options, other);
    if (other.predicted_memory_bytes > plan.predicted_memory_bytes) plan = other;
  }
}

void plan_steps(Job& job, const RunOptions& options, const std::optional<GridLevel>& level, Plan& plan) {
  const Itinerary itinerary(job, options, level, {});
  describe_grid(itinerary.stages.front().grid(), plan);
  plan.stepping = itinerary.stepping;
  plan.stepping->steps = itinerary.stages.front().steps().value_or(0) * itinerary.stepping.runs;
  plan.predicted_memory_bytes = itinerary.memory_bytes;
}

}  // namespace

Plan plan_point(const Scene& scene, const RunOptions& options, Warnings& warnings) {
  const std::optional<GridLevel> level = reported_level(scene, options);
  Job job(scene, options, level);
  Plan plan;
  describe_grid(job.grid, plan);
  plan.solver = job.least_cost().solver;
  if (scene.method == Method::fdtd) plan.stepping.emplace();
  plan.predicted_memory_bytes =
      plan.stepping ? least_footprint(scene, job.grid, options.precision.value_or(scene.time.precision))
                    : job.least_cost().bytes;

  if (plan.predicted_memory_bytes <= memory_limit_bytes())
    plan.stepping ? plan_steps(job, options, level, plan) : plan_solves(job, options, plan);
  warnings.add(job.warnings.all());
  return plan;
}

Plan plan(const Scene& scene, const RunOptions& options) {
  if (!options.output.empty()) require_storable(scene);
  check_row_count(scene, frequencies_of_all_points(scene));
  const RunThreads threads(options);
  const PointList points(scene, options);
  SweepWarnings warnings(points, options.progress);
  Index largest = 0;
  if (points.size() > 1 || !scene.sweep.empty()) {
    const std::vector<Need> needs =
        validate_points(points, options, std::vector(points.size(), true), warnings);
    const auto is_less = [](const Need& p, const Need& q) { return p.bytes < q.bytes; };
    largest = std::max_element(needs.begin(), needs.begin() + points.own_count(), is_less) - needs.begin();
  } else if (options.check) {
    const Checker selects_rows(scene);
  }
  RunOptions silent = options;
  silent.progress = nullptr;
  Warnings own;
  Plan plan = plan_point(points.scene_at(largest), silent, own);
  if (plan.predicted_memory_bytes > memory_limit_bytes()) {
    own.add(fmt::format(
        "this scene needs more than the {} of memory here, so it may not have been checked on its "
        "grid, and the prediction may be too low",
        format_bytes(memory_limit_bytes())));
  }
  for (const Warning& warning : own.all()) warnings.add(largest, warning);
  plan.warnings = warnings.messages();
  return plan;
}

}  // namespace afdfd
