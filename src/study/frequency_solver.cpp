#include "study/frequency_solver.hpp"

#include <fmt/core.h>

#include "core/memory.hpp"
#include "core/text.hpp"
#include "monitors/monitors.hpp"
#include "monitors/polarimetry.hpp"
#include "study/row_limits.hpp"

namespace afdfd {

FrequencySolver::FrequencySolver(Job& job, std::size_t count, Carryover* carryover, FrequencySink sink)
    : job_(job), count_(count), sink_(std::move(sink)) {
  require_room(job.least_cost(), job.grid);  // before anything is allocated
  std::shared_ptr<const Fillings> fillings = carryover != nullptr ? std::move(carryover->fillings) : nullptr;
  for (const YeeGrid& grid : job.grids)
    fillings = geometries_.emplace_back(job.scene, grid, job.warnings, std::move(fillings)).fillings();
  if (carryover != nullptr) carryover->fillings = fillings;
  if (carryover != nullptr || count > 1)
    precedents_ = &(carryover != nullptr ? *carryover : own_carryover_).precedents;
  stats_.cells = std::llround(job.grid.cell_count());
  stats_.clamped_cells = job.report_clamps(geometry());
  scene_warnings_.add(job.warnings.all());
}

SolvedFrequency FrequencySolver::begin(std::size_t index) const {
  return {index, std::vector<Row>(job_.scene.excitations.size()), scene_warnings_};
}

void FrequencySolver::choose(const std::vector<GridDrives>& all) {
  SolverChoice choice;
  for (const auto& [media, groups] : all) {
    const SolverChoice own = choose_solver(media, groups, job_.wish);
    if (own.cost.bytes >= choice.cost.bytes) choice = own;
  }
  cost_ = choice.cost;
  require_room(cost_, job_.grid);
  stats_.solver = settings_.kind = cost_.solver;
  settings_.may_keep_factors = has_room_to_keep_factors(choice.fallback.value_or(cost_));
  settings_.out_of_core = job_.out_of_core;
  if (choice.fallback) {
    settings_.fallback = choice.fallback->solver;
    settings_.patience_seconds = choice.fallback->seconds;
  }
  settings_.on_iteration = [this](int count, double residual, double seconds_left) {
    job_.progress.step(fmt::format("solve {}: iteration {}, residual {:.1e}", solves_ + 1, count, residual),
                       seconds_left + cost_.seconds * static_cast<double>(count_ - delivered_ - 1));
  };
}

void FrequencySolver::solve_in_full(std::size_t index, double goal, const FieldSink& also) {
  SolvedFrequency solved = begin(index);
  solved.warnings.pass_on_to(&job_.warnings);  // so that they are heard before a long solve
  std::vector<GridDrives> all;
  std::size_t group_count = 0;
  for (const SampledGeometry& geometry : geometries_) {
    const SampledMedia media = geometry.media_at(job_.scene.frequencies[index]);
    all.push_back({media, checked_drives(job_.scene, media, solved.warnings)});
    group_count += all.back().groups.size();
  }
  if (solves_ == 0) choose(all);
  settings_.goal = goal;

  for (const auto& [media, groups] : all) {
    for (const DriveGroup& group : groups) {
      announce(fmt::format("solve {}{}, at {}", solves_ + 1,
                           count_ > 1 ? "" : fmt::format(" of {}", group_count),
                           format_frequency(media.frequency)));
      solve_group(group, media, solved, also);
    }
  }
  deliver(solved);
}

void FrequencySolver::solve_group(const DriveGroup& group, const SampledMedia& media, SolvedFrequency& solved,
                                  const FieldSink& also) {
  const FieldSink record = [&](const Drive& drive, const Fields& fields, double residual) {
    const Setting setting{job_.scene, media, *drive.excitation, drive.illumination};
    add_row(solved, {setting, reader_of(fields, setting)}, residual, true);
    if (also) also(drive, fields, residual);
  };
  const SolveReport solve = solve_drives(group, media, settings_, precedents_, solved.warnings, record);
  ++solves_;
  stats_.factorizations += solve.factorizations;
  stats_.iterations += solve.iterations;
  if (solve.switched) stats_.solver = settings_.kind = settings_.fallback.value_or(settings_.kind);
  stats_.solve_seconds += solve.seconds;
  stats_.factor_seconds += solve.factor_seconds;
  stats_.factor_flops += solve.factor_flops;
  if (solve.fell_back) settings_.try_single_precision = false;  // the next matrix will be much the same
}

void FrequencySolver::add_row(SolvedFrequency& solved, const Observation& observation, double residual,
                              bool in_full) const {
  Row& row = solved.rows[&observation.excitation - job_.scene.excitations.data()];
  row.frequency = observation.media.frequency;
  row.source = observation.excitation.name;
  row.residual = residual;
  row.solved_in_full = in_full;
  row.results = measure_monitors(observation, solved.warnings);
}

void FrequencySolver::deliver(SolvedFrequency& solved) {
  add_polarimetric_matrices(job_.scene, solved.rows);
  if (delivered_ == 0) require_room_for_point(job_.scene, solved.rows);
  job_.warnings.add(solved.warnings.all());
  sink_(solved, stats_);
  stats_.iterations = stats_.factorizations = 0;
  stats_.solve_seconds = stats_.factor_seconds = stats_.factor_flops = 0;
  ++delivered_;
}

void FrequencySolver::announce(const std::string& doing) {
  const double seconds_each =
      delivered_ == 0 ? cost_.seconds : stopwatch_.seconds() / static_cast<double>(delivered_);
  job_.progress.step(
      fmt::format("{}: {}{} cells", doing,
                  count_ > 1 ? fmt::format("{} of {} frequencies done, ", delivered_, count_) : "",
                  stats_.cells),
      seconds_each * static_cast<double>(count_ - delivered_));
}

}  // namespace afdfd
