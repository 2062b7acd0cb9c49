#include <fmt/core.h>

#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "core/stopwatch.hpp"
#include "core/text.hpp"
#include "grid/sampled_geometry.hpp"
#include "linalg/blas.hpp"
#include "linalg/dense.hpp"
#include "monitors/monitors.hpp"
#include "output/result_file.hpp"
#include "study/job.hpp"

namespace afdfd {
namespace {

/// The matrices index their entries with 32 bits.
constexpr double kMostCells = 2e7;
/// A prediction may be this much too high, and a job that would fit must not be refused.
constexpr double kPredictionSlack = 1.3;

/// Only for the first solve: the later ones are timed by those before.
double guess_seconds(const Cost& cost) {
  constexpr double kSecondsPerUnknown = 3e-6;
  constexpr double kShareOfGemmRate = 0.5;
  const double dense_seconds =
      cost.flops > 2e10 ? cost.flops / (kShareOfGemmRate * measure_cgemm_rate(384)) : 0;
  return kSecondsPerUnknown * cost.unknowns + dense_seconds;
}

class Run {
 public:
  Run(const Scene& scene, const RunOptions& options)
      : job_(scene, options), options_(options), settings_{job_.solver} {
    require_room(job_.least_cost());
    if (job_.grid.cell_count() > kMostCells) {
      throw RunError(
          fmt::format("the direct solvers take at most {:g} cells; use a larger grid step", kMostCells));
    }
    if (options.threads > 0) {
      set_thread_count(options.threads);
      blas_threads_.emplace(options.threads);
    }
    if (!options.output.empty()) file_.emplace(options.output, scene);
    report_.rows.resize(scene.frequencies.size() * scene.excitations.size());
  }

  Report execute() {
    const SampledGeometry geometry(job_.scene, job_.grid, job_.warnings);
    for (std::size_t n = 0; n < job_.scene.frequencies.size(); ++n) {
      solve_frequency(n, geometry.media_at(job_.scene.frequencies[n]));
    }
    report_.output = options_.output.string();
    report_.warnings = job_.warnings.messages();
    Stats& stats = report_.stats;
    stats.cells = std::llround(job_.grid.cell_count());
    stats.solver = job_.solver;
    stats.blas = blas_description();
    if (file_) file_->finish(report_);
    stats.seconds = stopwatch_.seconds();
    stats.peak_memory_bytes = peak_memory_bytes();
    return std::move(report_);
  }

 private:
  void require_room(const Cost& cost) const {
    if (cost.bytes > kPredictionSlack * memory_limit_bytes()) {
      require_memory(cost.bytes, fmt::format("a grid of {:.4g} cells", job_.grid.cell_count()));
    }
  }

  void solve_frequency(std::size_t index, const Media& media) {
    const std::vector<DriveGroup> groups = job_.checked_drives(media);
    if (index == 0) {
      const Cost cost = job_.cost(media, groups);
      require_room(cost);
      seconds_per_solve_ = guess_seconds(cost);
    }
    const std::size_t total = job_.scene.frequencies.size() * groups.size();
    for (const DriveGroup& group : groups) {
      job_.progress.step(fmt::format("solve {} of {}: {}, {:.0f} cells", solves_ + 1, total,
                                     format_frequency(media.frequency), job_.grid.cell_count()),
                         seconds_per_solve_ * (static_cast<double>(total) - solves_));
      account(solve_drives(
          group, media, settings_, job_.warnings,
          [&](const Drive& drive, const Fields& fields, double residual) {
            record(index, {{job_.scene, media, *drive.excitation, drive.illumination}, fields}, residual);
          }));
    }
  }

  void record(std::size_t frequency_index, const Observation& observation, double residual) {
    const std::vector<Excitation>& sources = job_.scene.excitations;
    Row& row = report_.rows[frequency_index * sources.size() + (&observation.excitation - sources.data())];
    row = {observation.media.frequency, observation.excitation.name, residual,
           measure_monitors(observation, job_.warnings)};
    if (file_) file_->write(frequency_index, row);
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
  std::optional<BlasThreads> blas_threads_;
  std::optional<ResultFile> file_;
  Report report_;
  int solves_ = 0;
  double seconds_per_solve_ = 0;
};

}  // namespace

Report run(const Scene& scene, const RunOptions& options) { return Run(scene, options).execute(); }

}  // namespace afdfd
