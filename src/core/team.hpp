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

  /// Calls `task` for 0 to count - 1, each always on the same thread. It must not throw.
  void run(int count, const std::function<void(int)>& task);

 private:
  void serve(int member);
  void do_share(int member) const;

  std::vector<std::thread> helpers_;
  /// Null dismisses the helpers.
  const std::function<void(int)>* task_ = nullptr;
  int count_ = 0;
  alignas(64) std::atomic<unsigned> round_ = 0;
  alignas(64) std::atomic<unsigned> finished_ = 0;
};

}  // namespace afdfd
