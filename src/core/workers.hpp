#pragma once

#include <functional>
#include <string>

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// Work that can be shared among processes. Workers and tasks count from 0.
class Tasks {
 public:
  using Send = std::function<void(const std::string& message)>;

  virtual ~Tasks() = default;

  /// In the worker, which starts as a copy of the parent and keeps its own state from task to task.
  virtual void perform(Index task, int worker, const Send& send) = 0;
  /// In the parent. An exception ends all workers.
  virtual void hear(Index task, const std::string& message) = 0;
  /// In the parent, when a worker has died in a task. Another takes its place.
  virtual void lose(Index task, int worker, const std::string& cause) = 0;
};

/// Hands out the tasks in order to so many child processes, or with none does them in this one. The workers
/// end with this call, or with this process. Throws Interrupted if a signal asks for a stop.
void perform_all(Tasks& tasks, Index count, int workers);

}  // namespace afdfd
