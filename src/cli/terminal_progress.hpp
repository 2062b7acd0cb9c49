#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include "afdfd/core/progress.hpp"
#include "cli/terminal.hpp"
#include "core/stopwatch.hpp"

namespace afdfd {

/// Writes to standard error. On a terminal, one line counts down the time left. In a log, a plain line
/// appears every few seconds at most.
class TerminalProgress final : public Progress {
 public:
  /// With `quiet`, only warnings appear.
  explicit TerminalProgress(bool quiet);
  ~TerminalProgress() override;

  void step(const std::string& description, double seconds_left) override;
  void warning(const std::string& message) override;
  /// Clears the line, for the results to follow.
  void finish();

 private:
  std::string status() const;
  void keep_redrawing();
  void erase_line();

  bool quiet_;
  bool is_terminal_;
  Stopwatch clock_;
  std::string description_;
  double expected_end_ = 0;
  double next_log_line_ = 0;
  bool line_is_drawn_ = false;
  bool finished_ = false;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::thread redrawer_;
};

}  // namespace afdfd
