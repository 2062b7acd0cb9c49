#include "study/validation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/stopwatch.hpp"
#include "study/checker.hpp"
#include "study/point_tasks.hpp"

namespace afdfd {
namespace {

class Validation final : public PointTasks {
 public:
  Validation(const PointList& points, const RunOptions& options, const std::vector<bool>& wanted,
             SweepWarnings& warnings)
      : PointTasks(points, options, warnings), wanted_(wanted), needs_(points.size()) {}

  /// The first point goes alone, since it shows how many can be sampled at once.
  std::vector<Need> execute() {
    constexpr double kShareOfSolve = 0.25;
    const Index lead =
        std::min<Index>(std::find(wanted_.begin(), wanted_.end(), true) - wanted_.begin() + 1, points.size());
    perform_tasks(lead, lead > 2 ? workers_for(lead, 1) : 1);
    first_ = lead;
    perform_tasks(points.size() - lead,
                  workers_for(points.size() - lead, kShareOfSolve * needs_[lead - 1].bytes));
    return std::move(needs_);
  }

 private:
  Index point_of(Index task) const override { return first_ + task; }

  void work(Index task, int /*worker*/, const RunOptions& own, const Tell& tell) override {
    const Index point = point_of(task);
    const Scene scene = points.scene_at(point);
    if (own.check && !points.is_extra(point)) const Checker selects_rows(scene);
    if (!wanted_[point]) return;
    Warnings warnings;
    const double bytes = plan_point(scene, own, warnings).predicted_memory_bytes;
    tell_warnings(warnings.all(), tell);
    tell({Notice::Kind::result, "", "", bytes, scene.frequencies.size()});
  }

  void take(Index task, const Notice& notice) override {
    constexpr double kSecondsUnannounced = 1;
    if (notice.kind == Notice::Kind::bad_input) fail(task, notice);
    // Any other failure will come again in the solve, where the other points outlive it.
    const Index point = point_of(task);
    needs_[point] = notice.kind == Notice::Kind::result ? Need{notice.count, notice.number}
                                                        : Need{points.scene_at(point).frequencies.size(), 0};
    if (options.progress == nullptr || points.size() == 1 || stopwatch_.seconds() < kSecondsUnannounced)
      return;
    const auto done = static_cast<double>(point + 1);
    options.progress->step(fmt::format("checking point {} of {}", point + 1, points.size()),
                           stopwatch_.seconds() / done * (static_cast<double>(points.size()) - done));
  }

  const std::vector<bool>& wanted_;
  std::vector<Need> needs_;
  Index first_ = 0;
  Stopwatch stopwatch_;
};

}  // namespace

std::vector<Need> validate_points(const PointList& points, const RunOptions& options,
                                  const std::vector<bool>& wanted, SweepWarnings& warnings) {
  return Validation(points, options, wanted, warnings).execute();
}

}  // namespace afdfd
