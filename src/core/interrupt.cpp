#include "core/interrupt.hpp"

#include <algorithm>
#include <atomic>

namespace afdfd {
namespace {

constexpr int kNobody = -1;
constexpr int kListening = 0;

/// One of those two, or a signal.
std::atomic<int> state = kNobody;

}  // namespace

bool request_stop(int signal) {
  int expected = kListening;
  return state.compare_exchange_strong(expected, signal);
}

StopListener::StopListener() { state = kListening; }

StopListener::~StopListener() { close(); }

int StopListener::pending() const { return is_closed_ ? 0 : std::max(0, state.load()); }

int StopListener::close() {
  is_closed_ = true;
  return std::max(0, state.exchange(kNobody));
}

}  // namespace afdfd
