#include "core/team.hpp"

#include <system_error>

namespace afdfd {
namespace {

/// Waking a thread takes longer than a small task, so this spins for a while first. Yielding lets a busy
/// machine run the thread that is waited for.
void wait_for(const std::atomic<unsigned>& counter, unsigned wanted) {
  constexpr int kSpins = 2000;
  constexpr int kYields = 2000;
  for (int tries = 0;; ++tries) {
    const unsigned seen = counter.load(std::memory_order_acquire);
    if (seen == wanted) return;
    if (tries > kSpins + kYields) {
      counter.wait(seen);
    } else if (tries > kSpins) {
      std::this_thread::yield();
    }
  }
}

}  // namespace

Team::Team(int size) {
  helpers_.reserve(size);
  try {
    for (int member = 1; member < size; ++member) helpers_.emplace_back([this, member] { serve(member); });
  } catch (const std::system_error&) {
    // Those that did start do it all.
  }
}

Team::~Team() {
  task_ = nullptr;
  ++round_;
  round_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
}

void Team::run(int count, const std::function<void(int)>& task) {
  if (helpers_.empty() || count == 1) {
    for (int n = 0; n < count; ++n) task(n);
    return;
  }
  task_ = &task;
  count_ = count;
  finished_.store(0, std::memory_order_relaxed);
  ++round_;
  round_.notify_all();
  do_share(0);
  wait_for(finished_, static_cast<unsigned>(helpers_.size()));
}

void Team::serve(int member) {
  for (unsigned round = 1;; ++round) {
    wait_for(round_, round);
    if (task_ == nullptr) return;
    do_share(member);
    ++finished_;
    finished_.notify_one();
  }
}

void Team::do_share(int member) const {
  for (int n = member; n < count_; n += size()) (*task_)(n);
}

}  // namespace afdfd
