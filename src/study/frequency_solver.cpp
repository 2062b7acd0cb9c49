#include "study/frequency_solver.hpp"

#include <fmt/core.h>

#include "core/memory.hpp"
#include "core/text.hpp"
#include "monitors/monitors.hpp"

namespace afdfd {
namespace {

/// Before anything is allocated.
const YeeGrid& grid_that_fits(const Job& job) {
  require_room(job.least_cost(), job.grid);
  return job.grid;
}

}  // namespace

FrequencySolver::FrequencySolver(Job& job, std::size_t count, Carryover* carryover, FrequencySink sink)
    : job_(job),
      count_(count),
      sink_(std::move(sink)),
      geometry_(job.scene, grid_that_fits(job), job.warnings,
                carryover != nullptr ? std::move(carryover->fillings) : nullptr) {
  if (carryover != nullptr) carryover->fillings = geometry_.fillings();
  if (carryover != nullptr || count > 1)
    precedents_ = &(carryover != nullptr ? *carryover : own_carryover_).precedents;
  stats_.cells = std::llround(job.grid.cell_count());
  stats_.clamped_cells = job.report_clamps(geometry_);
  scene_warnings_.add(job.warnings.all());
}

SolvedFrequency FrequencySolver::begin(std::size_t index) const {
  return {index, std::vector<Row>(job_.scene.excitations.size()), scene_warnings_};
}

void FrequencySolver::choose(const SampledMedia& media, const std::vector<DriveGroup>& groups) {
  const SolverChoice choice = choose_solver(media, groups, job_.wish);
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
  const SampledMedia media = geometry_.media_at(job_.scene.frequencies[index]);
  const std::vector<DriveGroup> groups = checked_drives(job_.scene, media, solved.warnings);
  if (solves_ == 0) choose(media, groups);
  settings_.goal = goal;
  const FieldSink record = [&](const Drive& drive, const Fields& fields, double residual) {
    const Setting setting{job_.scene, media, *drive.excitation, drive.illumination};
    add_row(solved, {setting, reader_of(fields, setting)}, residual, true);
    if (also) also(drive, fields, residual);
  };
  for (const DriveGroup& group : groups) {
    announce(fmt::format("solve {}{}, at {}", solves_ + 1,
                         count_ > 1 ? "" : fmt::format(" of {}", groups.size()),
                         format_frequency(media.frequency)));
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
  deliver(solved);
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
