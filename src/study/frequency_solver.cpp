#include "study/frequency_solver.hpp"

#include <fmt/core.h>

#include "core/memory.hpp"
#include "core/text.hpp"
#include "linalg/dense.hpp"
#include "monitors/monitors.hpp"

namespace afdfd {
namespace {

/// Only for the first solve: the later ones are timed by those before.
double guess_seconds(const Cost& cost) {
  constexpr double kSecondsPerUnknown = 2e-6;
  constexpr double kShareOfGemmRate = 0.5;
  const double dense_seconds =
      cost.flops > 2e10 ? cost.flops / (kShareOfGemmRate * measure_cgemm_rate(384)) : 0;
  return kSecondsPerUnknown * cost.unknowns + dense_seconds;
}

/// Before anything is allocated.
const YeeGrid& grid_that_fits(const Job& job) {
  // The matrices index their entries with 32 bits.
  constexpr double kMostCells = 2e7;
  require_room(job.least_cost().bytes, job.grid);
  if (job.grid.cell_count() > kMostCells)
    throw RunError(
        fmt::format("the direct solvers take at most {:g} cells; use a larger grid step", kMostCells));
  return job.grid;
}

}  // namespace

FrequencySolver::FrequencySolver(Job& job, std::size_t count, Carryover* carryover, FrequencySink sink)
    : job_(job),
      count_(count),
      sink_(std::move(sink)),
      geometry_(job.scene, grid_that_fits(job), job.warnings,
                carryover != nullptr ? std::move(carryover->fillings) : nullptr),
      settings_{job.solver} {
  if (carryover != nullptr) carryover->fillings = geometry_.fillings();
  if (carryover != nullptr || count > 1)
    precedents_ = &(carryover != nullptr ? *carryover : own_carryover_).precedents;
  stats_.cells = std::llround(job.grid.cell_count());
  stats_.solver = job.solver;
  stats_.clamped_cells = job.report_clamps(geometry_);
  scene_warnings_.add(job.warnings.all());
}

SolvedFrequency FrequencySolver::begin(std::size_t index) const {
  return {index, std::vector<Row>(job_.scene.excitations.size()), scene_warnings_};
}

void FrequencySolver::solve_in_full(std::size_t index, double goal, const FieldSink& also) {
  SolvedFrequency solved = begin(index);
  solved.warnings.pass_on_to(&job_.warnings);  // so that they are heard before a long solve
  const SampledMedia media = geometry_.media_at(job_.scene.frequencies[index]);
  const std::vector<DriveGroup> groups = checked_drives(job_.scene, media, solved.warnings);
  if (solves_ == 0) {
    cost_ = job_.cost(media, groups);
    require_room(cost_.bytes, job_.grid);
    settings_.may_keep_factors = has_room_to_keep_factors(cost_);
  }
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
  stats_.factorizations = 0;
  stats_.solve_seconds = stats_.factor_seconds = stats_.factor_flops = 0;
  ++delivered_;
}

void FrequencySolver::announce(const std::string& doing) {
  const double seconds_each =
      delivered_ == 0 ? guess_seconds(cost_) : stopwatch_.seconds() / static_cast<double>(delivered_);
  job_.progress.step(
      fmt::format("{}: {}{} cells", doing,
                  count_ > 1 ? fmt::format("{} of {} frequencies done, ", delivered_, count_) : "",
                  stats_.cells),
      seconds_each * static_cast<double>(count_ - delivered_));
}

}  // namespace afdfd
