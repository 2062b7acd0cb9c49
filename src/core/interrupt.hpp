#pragma once

#include "afdfd/core/error.hpp"

// Lets work that can save itself do so before a signal ends the program.

namespace afdfd {

/// Whether someone will act on the signal. A second one finds nobody, unless it is an echo: `timeout` signals
/// both a program and its group. Safe to call from a signal handler.
bool request_stop(int signal);

/// OpenBLAS raises SIGINT if it cannot start a thread, and may hang if it then goes on. This sets one handler
/// for that, and one for a SIGINT from outside. It may be called before any library has started.
void handle_sigint(void (*from_outside)(int), void (*from_within)());

/// While one exists, requests to stop are accepted.
class StopListener {
 public:
  StopListener();
  StopListener(const StopListener&) = delete;
  StopListener& operator=(const StopListener&) = delete;
  ~StopListener();

  /// The signal that has arrived, or 0.
  int pending() const;
  /// The same, after which no more are accepted.
  int close();

 private:
  bool is_closed_ = false;
};

class Interrupted : public RunError {
 public:
  Interrupted(int signal, const std::string& message) : RunError(message), signal(signal) {}

  int signal;
};

}  // namespace afdfd
