#include "core/interrupt.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>

namespace afdfd {
namespace {

constexpr int kNobody = -1;
constexpr int kListening = 0;

/// One of those two, or a signal.
std::atomic<int> state = kNobody;
std::atomic<std::chrono::steady_clock::time_point> echoes_end;

}  // namespace

bool request_stop(int signal) {
  const auto now = std::chrono::steady_clock::now();
  int expected = kListening;
  if (state.load() == kListening) echoes_end = now + std::chrono::seconds(1);
  return state.compare_exchange_strong(expected, signal) || now < echoes_end.load();
}

StopListener::StopListener() { state = kListening; }

StopListener::~StopListener() { close(); }

int StopListener::pending() const { return is_closed_ ? 0 : std::max(0, state.load()); }

int StopListener::close() {
  is_closed_ = true;
  return std::max(0, state.exchange(kNobody));
}

}  // namespace afdfd
