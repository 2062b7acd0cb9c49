#include "study/solve_scene.hpp"

#include <numeric>

#include "monitors/resonance.hpp"
#include "study/fast_sweep.hpp"
#include "study/step_scene.hpp"

namespace afdfd {
namespace {

Report solve_spectrum(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level,
                      ResultSink* file) {
  Job job(scene, options, level);
  Report report;
  std::vector<std::size_t> all(scene.frequencies.size());
  std::iota(all.begin(), all.end(), 0);
  FrequencySolver solver(job, all.size(), nullptr, [&](SolvedFrequency& solved, const Stats& stats) {
    report.rows.resize(all.size() * solved.rows.size());
    for (std::size_t n = 0; n < solved.rows.size(); ++n) {
      Row& row = solved.rows[n];
      if (file != nullptr) file->write(solved.index, row);
      if (!options.keep_fields)
        std::erase_if(row.results, [](const Result& result) { return result.is_spatial(); });
      report.rows[solved.index * solved.rows.size() + n] = std::move(row);
    }
    const Stats before = std::exchange(report.stats, stats);
    report.stats.add_work(before);
  });
  solve_frequencies(solver, all, options);
  report.spectra = measure_spectra(scene, report.rows, job.warnings);
  report.warnings = job.warnings.messages();
  return report;
}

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
                   ResultSink* file) {
  if (scene.method == Method::fdtd) return step_scene(scene, options, level, file);
  return solve_spectrum(scene, options, level, file);
}

void drop_field_monitors(Scene& scene) {
  std::erase_if(scene.monitors,
                [](const Monitor& monitor) { return std::holds_alternative<FieldsMonitor>(monitor.kind); });
}

Report solve_aside(Scene scene, RunOptions options, const std::optional<GridLevel>& level,
                   const std::string& label, Stats& work) {
  drop_field_monitors(scene);
  AsideProgress progress(options.progress, label);
  options.progress = &progress;
  Report report = solve_scene(scene, options, level, nullptr);
  work.add_work(report.stats);
  return report;
}

void add_warning(Report& report, const RunOptions& options, const std::string& message) {
  report.warnings.push_back(message);
  if (options.progress != nullptr) options.progress->warning(message);
}

}  // namespace afdfd
