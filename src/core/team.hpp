#pragma once

#include <atomic>
#include <functional>
#include <thread>
#include <vector>

namespace afdfd {

/// Threads that stay ready between tasks too short to start a thread for.
class Team {
 public:
  /// The caller is one of them. There are fewer if the system refuses more.
  explicit Team(int size);
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  int size() const { return static_cast<int>(helpers_.size()) + 1; }

  /// Calls `task` for 0 to count - 1, each on its usual thread unless that is slow to start. It must not
  /// throw.
  void run(int count, const std::function<void(int)>& task);

 private:
  void serve(int member);
  /// Does nothing if another thread has taken it.
  void take_share(int member, unsigned round);

  std::vector<std::thread> helpers_;
  const std::function<void(int)>* task_ = nullptr;
  int count_ = 0;
  std::atomic<bool> is_dismissed_ = false;
  /// For each member, the last round in which its share was taken.
  std::vector<std::atomic<unsigned>> taken_;
  alignas(64) std::atomic<unsigned> round_ = 0;
  alignas(64) std::atomic<unsigned> unfinished_ = 0;
};

}  // namespace afdfd
