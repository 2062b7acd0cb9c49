#pragma once

#include "core/workers.hpp"
#include "study/sweep_warnings.hpp"

namespace afdfd {

/// What a worker tells its parent.
struct Notice {
  enum class Kind { step, warning, result, bad_input, failure, store_failure };

  Kind kind = Kind::step;
  /// A description, a warning or a cause.
  std::string text{};
  std::string subject{};
  /// With a step, the seconds left. With a result, what the tasks make of them.
  double number = 0;
  std::size_t count = 0;
};

/// Tasks that each work on one point. They carry progress, warnings and errors back to the parent.
class PointTasks : public Tasks {
 public:
  PointTasks(const PointList& points, const RunOptions& options, SweepWarnings& warnings)
      : points(points), options(options), warnings_(warnings) {}

  /// As many as the cores allow, and the memory if each needs this much.
  int workers_for(Index count, double bytes_each) const;
  void perform_tasks(Index count, int workers);

  void perform(Index task, int worker, const Send& send) final;
  void hear(Index task, const std::string& message) final;
  void lose(Index task, int worker, const std::string& cause) override;

 protected:
  using Tell = std::function<void(const Notice&)>;

  virtual Index point_of(Index task) const = 0;
  /// In the worker. Its options report steps to the parent, but not warnings.
  virtual void work(Index task, int worker, const RunOptions& own, const Tell& tell) = 0;
  /// In the parent, for all but warnings.
  virtual void take(Index task, const Notice& notice) = 0;

  static void tell_warnings(const std::vector<Warning>& all, const Tell& tell);
  /// Throws the error that a notice reports, with its point.
  [[noreturn]] void fail(Index task, const Notice& notice) const;

  const PointList& points;
  const RunOptions& options;

 private:
  SweepWarnings& warnings_;
  int threads_each_ = 1;
};

/// That the flags, the cores and the free memory allow.
int most_workers(const RunOptions& options, double bytes_each);

}  // namespace afdfd
