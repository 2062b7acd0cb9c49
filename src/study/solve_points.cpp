#include "study/solve_points.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "output/checkpoint.hpp"
#include "study/convergence.hpp"
#include "study/fast_sweep.hpp"
#include "study/point_tasks.hpp"
#include "study/row_limits.hpp"
#include "study/validation.hpp"

namespace afdfd {
namespace {

/// So that the workers end at about the same time.
constexpr std::size_t kTasksPerWorker = 32;

struct Task {
  Index point = 0;
  std::vector<std::size_t> frequencies;
};

std::vector<std::size_t> undone_frequencies(const PointList& points, Index point, std::size_t count,
                                            const RowStore& store) {
  std::vector<bool> stored = store.stored_frequencies(point);
  stored.resize(count);
  std::vector<std::size_t> undone;
  for (std::size_t n = 0; n < count; ++n) {
    if (!stored[n] && points.shares(point, n, count)) undone.push_back(n);
  }
  return undone;
}

/// A wide band needs many full solves anyway, so each worker can take a model of its own for a part of it. In
/// 1D the solves take no time.
std::size_t parts_of_band(const Scene& scene, std::vector<std::size_t>& frequencies, std::size_t workers) {
  constexpr double kNarrowestPart = 1.2;
  constexpr std::size_t kFewestInPart = 16;
  if (std::count(scene.domain.begin(), scene.domain.end(), std::nullopt) > 1) return 1;
  sort_by_frequency(frequencies, scene);
  const double ratio = scene.frequencies[frequencies.back()] / scene.frequencies[frequencies.front()];
  const auto by_width = static_cast<std::size_t>(std::log(ratio) / std::log(kNarrowestPart));
  return std::max<std::size_t>(1, std::min({workers, by_width, frequencies.size() / kFewestInPart}));
}

/// Where there are few points, their frequencies are cut into parts.
std::vector<Task> divided(std::vector<Task> whole, const PointList& points, const RunOptions& options,
                          std::size_t workers) {
  const std::size_t most_parts = kTasksPerWorker * workers / std::max<std::size_t>(1, whole.size());
  if (most_parts < 2 || points.is_indivisible() || workers == 1) return whole;
  std::vector<Task> tasks;
  for (auto& [point, all] : whole) {
    const std::size_t parts = is_fast_sweep(all.size(), options)
                                  ? parts_of_band(points.scene_at(point), all, workers / whole.size())
                                  : most_parts;
    const std::size_t size = (all.size() + parts - 1) / parts;
    for (std::size_t n = 0; n < all.size(); ++n) {
      if (n % size == 0) tasks.push_back({point, {}});
      tasks.back().frequencies.push_back(all[n]);
    }
  }
  return tasks;
}

class Solving final : public PointTasks {
 public:
  Solving(const PointList& points, const RunOptions& options, RowStore& store, SweepWarnings& warnings,
          std::vector<Task> tasks)
      : PointTasks(points, options, warnings), store_(store), tasks_(std::move(tasks)) {
    for (const Task& task : tasks_) total_ += task.frequencies.size();
  }

  Effort execute(double bytes_each) {
    effort_.workers = workers_for(std::ssize(tasks_), bytes_each);
    store_.open_logs(effort_.workers);  // even with no task, so that another run leaves the folder alone
    perform_tasks(std::ssize(tasks_), effort_.workers);
    store_.collect_all();
    for (const auto& [worker, bytes] : peaks_) effort_.peak_memory_bytes += options.side_by_side ? bytes : 0;
    return std::move(effort_);
  }

  void lose(Index task, int worker, const std::string& cause) override {
    store_.collect(worker);
    PointTasks::lose(task, worker, cause);
  }

 private:
  Index point_of(Index task) const override { return tasks_[task].point; }

  void work(Index task, int worker, const RunOptions& own, const Tell& tell) override {
    const Index point = tasks_[task].point;
    const Scene scene = points.scene_at(point);
    PieceWriter writer = store_.writer(worker, point);
    std::set<std::string> told;
    const Keep keep = [&](std::size_t first, std::size_t count, Report report,
                          std::vector<Warning> warnings) {
      writer.commit(
          {point, scene.frequencies.size(), scene.parameters, first, count, std::move(report), warnings});
      std::erase_if(warnings, [&](const Warning& warning) { return !told.insert(warning.subject).second; });
      tell_warnings(warnings, tell);
      tell({Notice::Kind::result, "", std::to_string(worker), peak_memory_bytes(), count});
    };
    if (points.is_indivisible()) {
      solve_whole(scene, points.is_extra(point), own, writer, keep);
    } else {
      solve_some(scene, tasks_[task].frequencies, own, writer, keep);
    }
  }

  using Keep =
      std::function<void(std::size_t first_frequency, std::size_t count, Report, std::vector<Warning>)>;

  static void solve_whole(const Scene& scene, bool is_extra, RunOptions own, PieceWriter& writer,
                          const Keep& keep) {
    own.keep_fields = false;
    own.resume = own.resume || own.shard.has_value();
    Report report = own.converge && !is_extra ? converge(scene, own, &writer)
                                              : solve_scene(scene, own, reported_level(scene, own), &writer);
    std::vector<Warning> warnings;
    for (const std::string& message : report.warnings) warnings.push_back({message, message});
    keep(0, scene.frequencies.size(), std::move(report), warnings);
    if (std::error_code absent; writer.keeps_checkpoints())
      std::filesystem::remove(Checkpoint::path_for(writer.path()), absent);
  }

  void solve_some(const Scene& scene, const std::vector<std::size_t>& frequencies, const RunOptions& own,
                  PieceWriter& writer, const Keep& keep) {
    Job job(scene, own, std::nullopt);
    FrequencySolver solver(job, frequencies.size(), tasks_.size() > 1 ? &carryover_ : nullptr,
                           [&](SolvedFrequency& solved, const Stats& stats) {
                             for (const Row& row : solved.rows) writer.write(solved.index, row);
                             Report report;
                             report.rows = std::move(solved.rows);
                             report.stats = stats;
                             keep(solved.index, 1, std::move(report), solved.warnings.all());
                           });
    solve_frequencies(solver, frequencies, own);
  }

  void take(Index task, const Notice& notice) override {
    if (notice.kind == Notice::Kind::step) {
      show(task, notice);
    } else if (notice.kind == Notice::Kind::result) {
      done_ += notice.count;
      peaks_[notice.subject] = notice.number;
    } else if (notice.kind == Notice::Kind::store_failure || points.scene().sweep.empty()) {
      fail(task, notice);
    } else if (effort_.failures.emplace(point_of(task), notice.text).second && options.progress != nullptr) {
      options.progress->warning(
          fmt::format("the point {} failed, and the others go on", points.label(point_of(task))));
    }
  }

  void show(Index task, const Notice& step) const {
    if (options.progress == nullptr) return;
    if (tasks_.size() == 1) return options.progress->step(step.text, step.number);
    const auto left = static_cast<double>(total_ - done_);
    const double seconds_each =
        done_ > 0 ? stopwatch_.seconds() / static_cast<double>(done_)
                  : step.number / static_cast<double>(tasks_[task].frequencies.size() * effort_.workers);
    options.progress->step(
        points.size() > 1 ? fmt::format("point {} of {}: {}", point_of(task) + 1, points.size(), step.text)
                          : fmt::format("solve {} of {}", done_ + 1, total_),
        seconds_each * left);
  }

  RowStore& store_;
  std::vector<Task> tasks_;
  /// Each worker has its own.
  Carryover carryover_;
  Effort effort_;
  /// By worker.
  std::map<std::string, double> peaks_;
  /// In frequencies.
  std::size_t total_ = 0;
  std::size_t done_ = 0;
  Stopwatch stopwatch_;
};

}  // namespace

Effort solve_points(const PointList& points, const RunOptions& options, RowStore& store,
                    SweepWarnings& warnings) {
  std::vector<bool> wanted(points.size());
  for (Index point = 0; point < points.size(); ++point) {
    const std::size_t count = store.stored_frequencies(point).size();
    wanted[point] =
        points.may_share(point) && (count == 0 || !undone_frequencies(points, point, count, store).empty());
  }
  const std::vector<Need> needs = validate_points(points, options, wanted, warnings);
  double frequencies = 0;  // their number may itself be swept
  for (const Need& need : needs) frequencies += static_cast<double>(need.frequencies);
  check_row_count(points.scene(), frequencies);
  std::vector<Task> tasks;
  double bytes_each = 1;
  for (Index point = 0; point < points.size(); ++point) {
    std::vector<std::size_t> undone = undone_frequencies(points, point, needs[point].frequencies, store);
    if (undone.empty()) continue;
    tasks.push_back({point, std::move(undone)});
    // One that cannot fit at all is refused before it takes anything.
    if (could_fit(needs[point].bytes)) bytes_each = std::max(bytes_each, needs[point].bytes);
  }
  return Solving(points, options, store, warnings,
                 divided(std::move(tasks), points, options, most_workers(options, bytes_each)))
      .execute(bytes_each);
}

}  // namespace afdfd
