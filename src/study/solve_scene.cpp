#include "study/solve_scene.hpp"

#include <fmt/core.h>

#include "core/stopwatch.hpp"
#include "core/text.hpp"
#include "linalg/dense.hpp"
#include "monitors/monitors.hpp"
#include "monitors/resonance.hpp"
#include "study/job.hpp"
#include "study/step_scene.hpp"

namespace afdfd {
namespace {

/// The matrices index their entries with 32 bits.
constexpr double kMostCells = 2e7;

/// Only for the first solve: the later ones are timed by those before.
double guess_seconds(const Cost& cost) {
  constexpr double kSecondsPerUnknown = 2e-6;
  constexpr double kShareOfGemmRate = 0.5;
  const double dense_seconds =
      cost.flops > 2e10 ? cost.flops / (kShareOfGemmRate * measure_cgemm_rate(384)) : 0;
  return kSecondsPerUnknown * cost.unknowns + dense_seconds;
}

class Run {
 public:
  Run(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level, ResultFile* file)
      : job_(scene, options, level), options_(options), settings_{job_.solver}, file_(file) {
    require_room(job_.least_cost().bytes, job_.grid);
    if (job_.grid.cell_count() > kMostCells) {
      throw RunError(
          fmt::format("the direct solvers take at most {:g} cells; use a larger grid step", kMostCells));
    }
    report_.rows.resize(scene.frequencies.size() * scene.excitations.size());
  }

  Report execute() {
    const SampledGeometry geometry(job_.scene, job_.grid, job_.warnings);
    report_.stats.clamped_cells = job_.report_clamps(geometry);
    for (std::size_t n = 0; n < job_.scene.frequencies.size(); ++n) {
      solve_frequency(n, geometry.media_at(job_.scene.frequencies[n]));
    }
    report_.spectra = measure_spectra(job_.scene, report_.rows, job_.warnings);
    report_.warnings = job_.warnings.messages();
    report_.stats.cells = std::llround(job_.grid.cell_count());
    report_.stats.solver = job_.solver;
    return std::move(report_);
  }

 private:
  void solve_frequency(std::size_t index, const SampledMedia& media) {
    const std::vector<DriveGroup> groups = job_.checked_drives(media);
    if (index == 0) {
      const Cost cost = job_.cost(media, groups);
      require_room(cost.bytes, job_.grid);
      seconds_per_solve_ = guess_seconds(cost);
    }
    const std::size_t total = job_.scene.frequencies.size() * groups.size();
    for (const DriveGroup& group : groups) {
      job_.progress.step(fmt::format("solve {} of {}: {}, {:.0f} cells", solves_ + 1, total,
                                     format_frequency(media.frequency), job_.grid.cell_count()),
                         seconds_per_solve_ * (static_cast<double>(total) - solves_));
      account(solve_drives(group, media, settings_, job_.warnings,
                           [&](const Drive& drive, const Fields& fields, double residual) {
                             const Setting setting{job_.scene, media, *drive.excitation, drive.illumination};
                             record(index, {setting, reader_of(fields, setting)}, residual);
                           }));
    }
  }

  void record(std::size_t frequency_index, const Observation& observation, double residual) {
    const std::vector<Excitation>& sources = job_.scene.excitations;
    Row& row = report_.rows[frequency_index * sources.size() + (&observation.excitation - sources.data())];
    row.frequency = observation.media.frequency;
    row.source = observation.excitation.name;
    row.residual = residual;
    row.results = measure_monitors(observation, job_.warnings);
    if (file_ != nullptr) file_->write(frequency_index, row);
    if (!options_.keep_fields)
      std::erase_if(row.results, [](const Result& result) { return result.is_spatial(); });
  }

  void account(const SolveReport& solve) {
    Stats& stats = report_.stats;
    stats.factorizations += solve.factorizations;
    stats.solve_seconds += solve.seconds;
    stats.factor_seconds += solve.factor_seconds;
    stats.factor_flops += solve.factor_flops;
    if (solve.fell_back) settings_.try_single_precision = false;  // the next matrix will be much the same
    seconds_per_solve_ = stopwatch_.seconds() / ++solves_;
  }

  Stopwatch stopwatch_;
  Job job_;
  const RunOptions& options_;
  SolverSettings settings_;
  ResultFile* file_;
  Report report_;
  int solves_ = 0;
  double seconds_per_solve_ = 0;
};

/// Labels the steps, and keeps the warnings back.
class AsideProgress final : public Progress {
 public:
  AsideProgress(Progress* listener, std::string label) : listener_(listener), label_(std::move(label)) {}

  void step(const std::string& description, double seconds_left) override {
    if (listener_ != nullptr) listener_->step(label_ + ": " + description, seconds_left);
  }

 private:
  Progress* listener_;
  std::string label_;
};

}  // namespace

Report solve_scene(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level,
                   ResultFile* file) {
  if (scene.method == Method::fdtd) return step_scene(scene, options, level, file);
  return Run(scene, options, level, file).execute();
}

Report solve_aside(Scene scene, RunOptions options, const std::optional<GridLevel>& level,
                   const std::string& label, Stats& work) {
  std::erase_if(scene.monitors,
                [](const Monitor& monitor) { return std::holds_alternative<FieldsMonitor>(monitor.kind); });
  AsideProgress progress(options.progress, label);
  options.progress = &progress;
  Report report = solve_scene(scene, options, level, nullptr);
  work.factorizations += report.stats.factorizations;
  work.solve_seconds += report.stats.solve_seconds;
  work.factor_seconds += report.stats.factor_seconds;
  work.factor_flops += report.stats.factor_flops;
  if (work.stepping && report.stats.stepping) {
    work.stepping->runs += report.stats.stepping->runs;
    work.stepping->steps += report.stats.stepping->steps;
  }
  return report;
}

void add_warning(Report& report, const RunOptions& options, const std::string& message) {
  report.warnings.push_back(message);
  if (options.progress != nullptr) options.progress->warning(message);
}

}  // namespace afdfd
