#include "core/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <fstream>
#include <system_error>
#include <thread>
#include <vector>

#include "core/control_group.hpp"

namespace afdfd {
namespace {

int cores_in_affinity() {
#ifdef __linux__
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

/// Zero until one is chosen. Each thread has its own, so that one run cannot change that of another.
thread_local int chosen_count = 0;

/// A loop within a task runs on that task's thread.
thread_local bool in_task = false;

}  // namespace

int available_cores() {
  static const auto cores =
      static_cast<int>(std::min<double>(cores_in_affinity(), std::ceil(control_group_cores())));
  return cores;
}

int thread_count() { return chosen_count > 0 ? chosen_count : available_cores(); }

void set_thread_count(int count) { chosen_count = count; }

int idle_cores() {
  constexpr int kLooks = 3;  // so that a task that runs for a moment does not count
  const auto cores = static_cast<int>(std::thread::hardware_concurrency());
  int idle = 1;
  for (int look = 0; look < kLooks && idle < thread_count(); ++look) {
    if (look > 0) std::this_thread::sleep_for(std::chrono::milliseconds(1));
    std::string average;
    int running = 1;
    if (!(std::ifstream("/proc/loadavg") >> average >> average >> average >> running)) return thread_count();
    idle = std::max(idle, cores - (running - 1));
  }
  return idle;
}

void parallel_for(Index count, const std::function<void(Index)>& task) {
  const Index threads = in_task ? 1 : std::min<Index>(count, thread_count());
  if (threads <= 1) {
    for (Index n = 0; n < count; ++n) task(n);
    return;
  }
  std::vector<std::exception_ptr> errors(count);
  std::atomic<Index> next = 0;
  const auto work = [&, chosen = chosen_count] {
    chosen_count = chosen;
    in_task = true;
    for (Index n = next++; n < count; n = next++) {
      try {
        task(n);
      } catch (...) {
        errors[n] = std::current_exception();
        next = count;
      }
    }
    in_task = false;
  };
  std::vector<std::thread> helpers;
  helpers.reserve(threads);
  try {
    while (std::ssize(helpers) + 1 < threads) helpers.emplace_back(work);
  } catch (const std::system_error&) {
    // Under a limit on threads or memory, those that did start do it all.
  }
  work();
  for (std::thread& helper : helpers) helper.join();
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

void parallel_invoke(const std::vector<std::function<void()>>& tasks) {
  parallel_for(std::ssize(tasks), [&](Index n) { tasks[n](); });
}

void parallel_ranges(Index count, const std::function<void(Index, Index)>& task) {
  constexpr Index kRange = 16384;
  parallel_for((count + kRange - 1) / kRange,
               [&](Index n) { task(n * kRange, std::min(count, (n + 1) * kRange)); });
}

}  // namespace afdfd
