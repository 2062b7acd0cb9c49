#include <fmt/core.h>

#include <fstream>

#include "core/interrupt.hpp"
#include "core/memory.hpp"
#include "core/stopwatch.hpp"
#include "linalg/blas.hpp"
#include "output/checkpoint.hpp"
#include "output/deferred_file.hpp"
#include "output/result_format.hpp"
#include "output/staged_file.hpp"
#include "study/checker.hpp"
#include "study/convergence.hpp"
#include "study/finished_run.hpp"
#include "study/gathering.hpp"
#include "study/overwrites.hpp"
#include "study/present.hpp"
#include "study/row_limits.hpp"
#include "study/run_threads.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

/// Whether a run has parts that are worth storing one by one.
bool has_parts(const Scene& scene, const RunOptions& options) {
  if (!scene.sweep.empty() || options.shard) return true;
  if (std::error_code absent;
      options.resume && !options.output.empty() && fs::exists(RowStore::folder_for(options.output), absent))
    return true;
  return scene.method == Method::fdfd && !options.converge && scene.frequencies.size() > 1 &&
         (options.side_by_side || !options.output.empty());
}

Identity identity_of(const Scene& scene, const RunOptions& options) {
  std::map<std::string, std::string> last;
  for (const auto& [name, value] : scene.overrides) last[name] = value;
  const bool steps = scene.method == Method::fdtd;
  Identity identity{
      {"another scene", scene.text},
      {"other --set values", overrides_text({last.begin(), last.end()})},
      {"another method", method_name(scene.method)},
      {"another precision", steps ? precision_name(options.precision.value_or(scene.time.precision)) : ""},
      {options.converge ? "no --converge" : "--converge", ""},
      {"other frequencies", std::to_string(scene.frequencies.size())}};
  for (const DataFile& file : scene.data_files) {
    identity.emplace_back(fmt::format("another version of {}", fs::path(file.path).filename().string()),
                          std::to_string(file.checksum));
  }
  return identity;
}

class Study {
 public:
  Study(const Scene& scene, const RunOptions& options, const Presenter& present)
      : scene_(scene), options_(options), present_(present) {}

  void in_one_piece() {
    // What can be found wrong before the first solve is found now.
    std::optional<Checker> checker;
    if (options_.check) checker.emplace(scene_).validate(options_);
    std::unique_ptr<DeferredFile> output;
    if (!options_.output.empty()) output = std::make_unique<DeferredFile>(options_.output, scene_);

    Report report = options_.converge ? converge(scene_, options_, output.get())
                                      : solve_scene(scene_, options_, std::nullopt, output.get());
    if (checker) checker->judge(report, options_);
    report.output = options_.output.string();
    if (output) {
      output->file().write_rows(report);
      output->file().finish(report);
      if (std::error_code absent; scene_.method == Method::fdtd)
        fs::remove(Checkpoint::path_for(options_.output), absent);
    }
    conclude(report, source_of(report));
  }

  void in_parts() {
    const Identity identity = identity_of(scene_, options_);
    if (const std::optional<SavedResults> saved = finished_output(scene_, options_, identity))
      return from(*saved);
    if (!options_.output.empty()) require_writable(options_.output);
    const PointList points(scene_, options_);
    RowStore store(options_.output, identity);
    std::vector<std::string> remarks = take_over(store);
    SweepWarnings announced(points, options_.progress);
    const Effort effort = solve_or_say_what_is_kept(points, store, announced);

    Gathering gathering(points, options_, store, effort);
    Report summary = gathering.summarize(announced);
    summary.warnings.insert(summary.warnings.begin(), remarks.begin(), remarks.end());
    // The output has all rows by now, even if they cannot be presented.
    const bool is_done = !options_.shard && summary.failures.empty();
    try {
      conclude(summary, gathering.source());
    } catch (const std::exception&) {
      if (is_done) store.remove();
      throw;
    }
    if (is_done) store.remove();
  }

 private:
  /// Leaves the output as it is, and solves only what expectations ask for besides.
  void from(const SavedResults& saved) {
    RunOptions options = options_;
    options.output.clear();
    const PointList points(scene_, options);
    RowStore store(options.output, {});
    const std::int64_t rows = restore(saved, points, store);
    SweepWarnings announced(points, options.progress);
    const Effort effort = solve_points(points, options, store, announced);

    Gathering gathering(points, options, store, effort);
    Report summary = gathering.summarize(announced);
    for (const std::string& warning : saved.warnings()) {
      if (std::find(summary.warnings.begin(), summary.warnings.end(), warning) != summary.warnings.end())
        continue;
      summary.warnings.push_back(warning);
      if (options.progress != nullptr) options.progress->warning(warning);
    }
    summary.output = options_.output.string();
    summary.is_from_output = true;
    summary.stats.resumed_rows = rows;
    conclude(summary, gathering.source());
  }

  /// Returns its warnings.
  std::vector<std::string> take_over(RowStore& store) const {
    Progress silence;
    Warnings warnings(options_.progress != nullptr ? *options_.progress : silence);
    const std::string folder = store.folder().string();
    if (options_.resume || options_.shard) {
      store.adopt([&](const Piece& piece) {
        const std::vector<Row>& rows = piece.report.rows;
        return !options_.every_frequency ||
               std::all_of(rows.begin(), rows.end(), std::mem_fn(&Row::solved_in_full));
      });
      if (!options_.shard && store.is_shared())
        warnings.add(
            fmt::format("another run is still adding to {}; this one solves the rest itself", folder));
    } else if (const RowStore::Leftovers found = store.leftovers(); found == RowStore::Leftovers::usable) {
      warnings.add(fmt::format("this run starts afresh; --resume would go on from the rows in {}", folder));
    } else if (found == RowStore::Leftovers::foreign) {
      warnings.add(
          fmt::format("the rows in {} were made with another scene or other flags; they go when this run "
                      "replaces the output",
                      folder));
    }
    if (options_.shard && options_.check)
      warnings.add("a shard checks no expectations; give --check to the run that gathers the shards");
    return warnings.messages();
  }

  Effort solve_or_say_what_is_kept(const PointList& points, RowStore& store, SweepWarnings& announced) const {
    try {
      return solve_points(points, options_, store, announced);
    } catch (const Interrupted& interrupted) {
      store.collect_all();
      if (store.folder().empty() || store.is_empty()) throw;
      throw Interrupted(interrupted.signal, "interrupted; --resume goes on from " + store.folder().string());
    }
  }

  void conclude(Report& summary, const PointSource& points) const {
    if (!options_.csv.empty()) {
      replace_file(options_.csv, [&](std::ostream& file) {
        write_csv(scene_, points, [&](const std::string& text) { file << text; });
      });
    }
    summary.stats.blas = blas_description();
    summary.stats.seconds = stopwatch_.seconds();
    summary.stats.peak_memory_bytes += peak_memory_bytes();
    present_(summary, points);
  }

  Stopwatch stopwatch_;
  const Scene& scene_;
  const RunOptions& options_;
  const Presenter& present_;
};

}  // namespace

void run_and_present(const Scene& scene, const RunOptions& options, const Presenter& present) {
  refuse_overwrites(scene, options);
  if (!options.output.empty()) require_storable(scene);
  if (options.resume) require_resumable(options.output);
  Study study(scene, options, present);
  if (const std::optional<Shard>& shard = options.shard) {
    if (shard->index < 1 || shard->index > shard->count)
      throw InputError({}, fmt::format("there is no shard {0}/{1}; they count from 1/{1} to {1}/{1}",
                                       shard->index, shard->count));
    if (options.output.empty())
      throw InputError({}, "a shard stores its rows beside the output, so it needs one");
  }
  require_room_for_rows(scene, options, frequencies_of_all_points(scene));
  const RunThreads threads(options);
  if (!options.csv.empty() && !is_stream(options.csv)) require_writable(options.csv);
  has_parts(scene, options) ? study.in_parts() : study.in_one_piece();
}

Report run(const Scene& scene, const RunOptions& options) {
  Report report;
  run_and_present(scene, options, [&](const Report& summary, const PointSource& points) {
    report = summary;
    if (!report.rows.empty()) return;
    points([&](const Report& point) {
      report.rows.insert(report.rows.end(), point.rows.begin(), point.rows.end());
      report.spectra.insert(report.spectra.end(), point.spectra.begin(), point.spectra.end());
      report.traces.insert(report.traces.end(), point.traces.begin(), point.traces.end());
    });
  });
  return report;
}

}  // namespace afdfd
