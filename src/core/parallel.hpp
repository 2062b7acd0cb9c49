#pragma once

#include <functional>
#include <vector>

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// Those that the process may run on, or fewer if its control group has a quota.
int available_cores();

/// How many threads `parallel_for` may use. At first, as many as there are cores available.
int thread_count();
void set_thread_count(int count);

/// Sets that for as long as it lives.
class ThreadCount {
 public:
  explicit ThreadCount(int count) { set_thread_count(count); }
  ThreadCount(const ThreadCount&) = delete;
  ThreadCount& operator=(const ThreadCount&) = delete;
  ~ThreadCount() { set_thread_count(before_); }

 private:
  int before_ = thread_count();
};

/// How many of the machine's cores nothing else is running on just now, and at least one.
int idle_cores();

/// Calls `task` for 0 to count - 1, on several threads. Rethrows the exception of the lowest task that threw.
void parallel_for(Index count, const std::function<void(Index)>& task);

void parallel_invoke(const std::vector<std::function<void()>>& tasks);

/// Calls `task(begin, end)` for ranges that cover 0 to count - 1, each worth a thread's start.
void parallel_ranges(Index count, const std::function<void(Index, Index)>& task);

}  // namespace afdfd
