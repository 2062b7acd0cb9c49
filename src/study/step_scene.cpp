#include "study/step_scene.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/interrupt.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "core/stopwatch.hpp"
#include "fdtd/footprint.hpp"
#include "fdtd/run_plans.hpp"
#include "fdtd/simulation.hpp"
#include "monitors/polarimetry.hpp"
#include "monitors/resonance.hpp"
#include "output/checkpoint.hpp"

namespace afdfd {
namespace {

/// With fewer cells each, threads would mostly wait for one another.
constexpr double kCellsPerThread = 12'000;
/// Progress is reported, and signals are heard, after so many cell updates.
constexpr double kCellsPerLeg = 3e7;
constexpr double kMostStepsPerLeg = 20'000;
/// By default a checkpoint comes after this long, unless writing would take more than this share of the time.
constexpr double kCheckpointSeconds = 30;
constexpr double kCheckpointShare = 0.02;

int team_size(const YeeGrid& grid) {
  const double useful = grid.dimensions() == 1 ? 1 : std::max(1.0, grid.cell_count() / kCellsPerThread);
  return static_cast<int>(std::min<double>(useful, thread_count()));
}

Checkpoint::Owner owner_of(const Job& job, Precision precision) {
  std::string settings = fmt::format(" {}", job.scene.frequencies.size());
  for (const auto& [name, value] : job.scene.overrides) settings += fmt::format("\n{}={}", name, value);
  for (const DataFile& file : job.scene.data_files) settings += fmt::format("\n{:016x}", file.checksum);
  return {fmt::format("{}\n{} ", job.scene.text, precision_name(precision)),
          fmt::format("{}", job.grid.cell_count()), settings};
}

/// A full disk would otherwise show only after hours of steps.
void require_space_for_traces(const Itinerary& itinerary, const std::filesystem::path& file) {
  const Stage& stage = itinerary.stages.front();
  double bytes = 0;
  for (const Monitor& monitor : stage.scene().monitors) bytes += trace_bytes(monitor, stage, itinerary.runs);
  std::error_code unknown;
  const auto available =
      static_cast<double>(std::filesystem::space(file.parent_path() / ".", unknown).available);
  if (unknown || bytes <= available) return;
  throw RunError(fmt::format("cannot write {}: the traces need at least {}, and its disk has {} free",
                             file.string(), format_bytes(bytes), format_bytes(available)));
}

/// All runs of a scene, with their checkpoints.
class Campaign {
 public:
  Campaign(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level,
           ResultSink* file)
      : job_(scene, options, level),
        options_(options),
        level_(level),
        file_(file),
        precision_(options.precision.value_or(scene.time.precision)),
        team_(team_size(job_.grid)),
        chunks_(team_.size()) {
    require_room(least_footprint(scene, job_.grid, precision_), job_.grid);
    if (file != nullptr && file->keeps_checkpoints())
      checkpoint_.emplace(file->path(), owner_of(job_, precision_));
  }

  Report execute() {
    if (checkpoint_ && checkpoint_->exists() && options_.resume) {
      resume();
    } else {
      if (checkpoint_ && checkpoint_->exists())
        job_.warnings.add(
            fmt::format("this run starts afresh, and will replace {}; --resume would go on from there",
                        checkpoint_->path().string()));
      begin();
    }
    while (run_ < std::ssize(itinerary_->runs)) {
      try {
        complete_run();
      } catch (const Growth& growth) {
        replace_pmls(growth);
      }
    }
    report_.traces = journal_->finish();
    const std::size_t sources = job_.scene.excitations.size();
    for (std::size_t first = 0; first < report_.rows.size(); first += sources)
      add_polarimetric_matrices(job_.scene, std::span(report_.rows).subspan(first, sources));
    report_.spectra = measure_spectra(job_.scene, report_.rows, job_.warnings);
    report_.warnings = job_.warnings.messages();
    return std::move(report_);
  }

 private:
  /// Of the run in hand.
  const Stage& stage() const { return itinerary_->stages[job_.grid_of(*itinerary_->runs[run_].excitation)]; }

  void begin() {
    simulation_.reset();
    run_ = 0;
    itinerary_.emplace(job_, options_, level_, failures_);
    require_room(itinerary_->memory_bytes, stage().grid());
    journal_.reset();
    if (file_ != nullptr) require_space_for_traces(*itinerary_, file_->path());
    journal_.emplace(file_, options_.keep_fields);
    report_.rows.assign(job_.scene.frequencies.size() * job_.scene.excitations.size(), {});
    report_.stats.cells = std::llround(stage().grid().cell_count());
    report_.stats.clamped_cells = itinerary_->clamped_cells;
    report_.stats.stepping = itinerary_->stepping;
  }

  void resume() {
    const auto has_curved_metal = [&] {
      const CurvedMetals& metals = stage().geometry().metals;
      return !metals.edges(kElectric).empty() || !metals.edges(kMagnetic).empty();
    };
    if (checkpoint_->load([&](Archive& archive) { transfer(archive); }, has_curved_metal)) return;
    job_.warnings.add(
        fmt::format("{} is from an earlier version, whose equations for this scene were less accurate, so "
                    "the run starts again",
                    checkpoint_->path().string()));
    failures_ = {};
    chunks_ = team_.size();
    begin();
  }

  /// Starts all over, since the grid changes.
  void replace_pmls(const Growth& growth) {
    if (growth.failures == PmlFailures{}) throw growth;
    for (const Axis a : kAxes) {
      for (const Side side : kSides) failures_[a][side] += growth.failures[a][side];
    }
    begin();
  }

  void begin_run() {
    const bool wants_traces = file_ != nullptr || options_.keep_fields;
    simulation_.emplace(stage(), itinerary_->runs[run_],
                        SimulationOptions{precision_, find_kernel(options_.kernel), chunks_,
                                          wants_traces ? &*journal_ : nullptr},
                        team_, job_.warnings);
  }

  void complete_run() {
    if (!simulation_) begin_run();
    step_to_end();
    Stepping& stepping = *report_.stats.stepping;
    stepping.steps += simulation_->step();
    stepping.bytes_per_step = std::max(stepping.bytes_per_step, simulation_->bytes_per_step());
    const std::vector<Excitation>& sources = job_.scene.excitations;
    const bool is_last = run_ + 1 == std::ssize(itinerary_->runs);
    simulation_->conclude([&](std::size_t frequency_index, Row row) {
      if (is_last && file_ != nullptr) {
        file_->write(frequency_index, row);  // no checkpoint follows the last run
      } else {
        journal_->add_row(frequency_index, row);
      }
      if (!options_.keep_fields)
        std::erase_if(row.results, [](const Result& result) { return result.is_spatial(); });
      report_.rows[frequency_index * sources.size() + (itinerary_->runs[run_].excitation - sources.data())] =
          std::move(row);
    });
    simulation_.reset();
    ++run_;
  }

  void step_to_end() {
    const auto leg =
        static_cast<Index>(std::clamp(kCellsPerLeg / stage().grid().cell_count(), 1.0, kMostStepsPerLeg));
    std::optional<StopListener> listener;
    if (checkpoint_) listener.emplace();
    while (!simulation_->is_over()) {
      const Stopwatch stopwatch;
      try {
        simulation_->advance(leg);
      } catch (const Growth&) {
        // The run may start again, and must not forget a signal.
        if (const int signal = listener ? listener->close() : 0) throw Interrupted(signal, "interrupted");
        throw;
      }
      report_.stats.solve_seconds += stopwatch.seconds();
      show_progress();
      if (!checkpoint_) continue;
      if (const int signal = simulation_->is_over() ? listener->close() : listener->pending()) stop(signal);
      if (!simulation_->is_over() &&
          since_checkpoint_.seconds() > job_.scene.time.checkpoint_seconds.value_or(usual_interval_))
        save_if_possible();
    }
  }

  void show_progress() {
    const Index step = simulation_->step();
    const Index expected = simulation_->expected_steps();
    const Index runs = std::ssize(itinerary_->runs);
    const double seconds_per_step =
        report_.stats.solve_seconds / static_cast<double>(report_.stats.stepping->steps + step);
    job_.progress.step(fmt::format("run {} of {}: step {} of {}{}, {} cells", run_ + 1, runs, step,
                                   stage().steps() ? "" : "at least ", expected, report_.stats.cells),
                       seconds_per_step * static_cast<double>(expected * (runs - run_) - step));
  }

  [[noreturn]] void stop(int signal) {
    throw Interrupted(signal, save_if_possible() ? fmt::format("interrupted; --resume goes on from {}",
                                                               checkpoint_->path().string())
                                                 : "interrupted");
  }

  bool save_if_possible() {
    since_checkpoint_ = {};
    bool is_saved = true;
    try {
      checkpoint_->save([&](Archive& archive) { transfer(archive); });
    } catch (const RunError& error) {
      job_.warnings.add("checkpoint",
                        fmt::format("{}; the run cannot be resumed from this point", error.what()));
      is_saved = false;
    }
    usual_interval_ =
        std::max(kCheckpointSeconds, std::exchange(since_checkpoint_, {}).seconds() / kCheckpointShare);
    return is_saved;
  }

  /// To or from a checkpoint.
  void transfer(Archive& archive) {
    archive(failures_, chunks_);
    if (archive.is_reading()) begin();
    std::vector<std::string> warnings = job_.warnings.messages();
    archive(run_, warnings, report_.rows, report_.stats.solve_seconds, report_.stats.stepping->steps,
            *journal_);
    if (archive.is_reading()) begin_run();
    archive(*simulation_);
    const std::vector<std::string> known = job_.warnings.messages();
    for (const std::string& warning : warnings) {
      if (std::find(known.begin(), known.end(), warning) == known.end()) job_.warnings.add(warning);
    }
  }

  Job job_;
  const RunOptions& options_;
  std::optional<GridLevel> level_;
  ResultSink* file_;
  Precision precision_;
  Team team_;
  int chunks_;
  PmlFailures failures_{};
  std::optional<Itinerary> itinerary_;
  std::optional<Journal> journal_;
  Index run_ = 0;
  std::optional<Simulation> simulation_;
  Report report_;
  std::optional<Checkpoint> checkpoint_;
  Stopwatch since_checkpoint_;
  double usual_interval_ = kCheckpointSeconds;
};

void check_time_monitors(const Stage& stage, Warnings& warnings) {
  for (const Monitor& monitor : stage.scene().monitors) {
    if (std::holds_alternative<EnergyMonitor>(monitor.kind) && stage.survey().has_precession)
      throw InputError(monitor.where,
                       "the energy in a gyrotropic medium with loss is not defined by its tensor at one "
                       "frequency; remove this monitor");
    const auto* fields = std::get_if<FieldsMonitor>(&monitor.kind);
    if (fields == nullptr || !fields->snapshots.is_given() || !stage.steps()) continue;
    if (steps_of(fields->snapshots, stage.step()) > *stage.steps())
      warnings.add(fmt::format("monitor '{}' takes no snapshot, since the run is shorter than its 'every'",
                               monitor.name));
  }
}

}  // namespace

Itinerary::Itinerary(Job& job, const RunOptions& options, const std::optional<GridLevel>& level,
                     const PmlFailures& failures) {
  const Precision precision = options.precision.value_or(job.scene.time.precision);
  for (const YeeGrid& grid : job.grids) {
    const Stage& stage = stages.emplace_back(job.scene, grid, level, failures, job.warnings);
    clamped_cells = job.report_clamps(stage.geometry());
    check_time_monitors(stage, job.warnings);
    const std::vector<RunPlan> own = plan_runs(stage, precision, job.warnings);
    memory_bytes = std::max(memory_bytes, footprint(stage, own, precision));
    runs.insert(runs.end(), own.begin(), own.end());
  }
  std::stable_sort(runs.begin(), runs.end(),
                   [](const RunPlan& p, const RunPlan& q) { return p.excitation < q.excitation; });
  const Stage& stage = stages.front();
  memory_bytes += static_cast<double>(stages.size() - 1) * stage_bytes(stage);
  stepping = {stage.step(),
              stage.stability_limit(),
              static_cast<int>(runs.size()),
              0,
              precision,
              find_kernel(options.kernel).name,
              0,
              stage.absorber_reflection()};
}

Report step_scene(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level,
                  ResultSink* file) {
  return Campaign(scene, options, level, file).execute();
}

}  // namespace afdfd
