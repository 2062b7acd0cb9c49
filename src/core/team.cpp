#include "core/team.hpp"

#include <system_error>

#include "core/parallel.hpp"

namespace afdfd {
namespace {

/// Waking a thread takes longer than a small task, so this spins for a while first. Yielding lets a busy
/// machine run the thread that is waited for.
template <class Test>
unsigned wait_for(const std::atomic<unsigned>& counter, const Test& is_wanted) {
  constexpr int kSpins = 2000;
  constexpr int kYields = 2000;
  for (int tries = 0;; ++tries) {
    const unsigned seen = counter.load(std::memory_order_acquire);
    if (is_wanted(seen)) return seen;
    if (tries > kSpins + kYields) {
      counter.wait(seen);
    } else if (tries > kSpins) {
      std::this_thread::yield();
    }
  }
}

}  // namespace

Team::Team(int size) : taken_(size) {
  helpers_.reserve(size);
  try {
    for (int member = 1; member < size; ++member) {
      helpers_.emplace_back([this, member, threads = thread_count()] {
        set_thread_count(threads);
        serve(member);
      });
    }
  } catch (const std::system_error&) {
    // Those that did start do it all.
  }
}

Team::~Team() {
  is_dismissed_ = true;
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
  unfinished_ = size();
  const unsigned round = ++round_;
  round_.notify_all();
  // On a busy machine a helper may not get a core for a long time.
  for (int member = 0; member < size(); ++member) take_share(member, round);
  wait_for(unfinished_, [](unsigned count) { return count == 0; });
}

void Team::serve(int member) {
  for (unsigned round = 0;;) {
    round = wait_for(round_, [round](unsigned now) { return now != round; });
    if (is_dismissed_) return;
    take_share(member, round);
  }
}

void Team::take_share(int member, unsigned round) {
  unsigned before = round - 1;
  if (!taken_[member].compare_exchange_strong(before, round)) return;
  for (int n = member; n < count_; n += size()) (*task_)(n);
  if (--unfinished_ == 0) unfinished_.notify_one();
}

}  // namespace afdfd
