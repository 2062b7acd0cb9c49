#include "core/interrupt.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>

namespace afdfd {
namespace {

constexpr int kNobody = -1;
constexpr int kListening = 0;

/// One of those two, or a signal.
std::atomic<int> state = kNobody;
std::atomic<std::chrono::steady_clock::time_point> echoes_end;

std::atomic<void (*)(int)> on_outer_sigint = nullptr;
std::atomic<void (*)()> on_inner_sigint = nullptr;

void sort_sigint(int signal, siginfo_t* about, void* /*context*/) {
  about->si_pid == getpid() ? on_inner_sigint.load()() : on_outer_sigint.load()(signal);
}

}  // namespace

void handle_sigint(void (*from_outside)(int), void (*from_within)()) {
  on_outer_sigint = from_outside;
  on_inner_sigint = from_within;
  struct sigaction action {};
  action.sa_sigaction = sort_sigint;
  action.sa_flags = SA_SIGINFO | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
}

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
