#include "cli/terminal_progress.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <system_error>

#include "core/escapes.hpp"

namespace afdfd {
namespace {

constexpr std::chrono::milliseconds kRedrawInterval{200};
constexpr double kSecondsBetweenLogLines = 5;

std::string duration_text(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", std::ceil(seconds));
  return seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

/// A closed log must not end the run, so the outcome is ignored.
void say(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

TerminalProgress::TerminalProgress(bool quiet) : quiet_(quiet), is_terminal_(is_capable_terminal()) {
  try {
    if (is_terminal_ && !quiet_) redrawer_ = std::thread([this] { keep_redrawing(); });
  } catch (const std::system_error&) {
    // Under a limit on threads, the run goes on without a progress line.
  }
}

TerminalProgress::~TerminalProgress() { finish(); }

void TerminalProgress::finish() {
  {
    const std::scoped_lock lock(mutex_);
    finished_ = true;
    erase_line();
  }
  wake_.notify_one();
  if (redrawer_.joinable()) redrawer_.join();
}

void TerminalProgress::step(const std::string& description, double seconds_left) {
  const std::scoped_lock lock(mutex_);
  description_ = printable(description);
  expected_end_ = clock_.seconds() + seconds_left;
  if (quiet_ || is_terminal_ || clock_.seconds() < next_log_line_) return;
  next_log_line_ = clock_.seconds() + kSecondsBetweenLogLines;
  say(status() + "\n");
}

void TerminalProgress::warning(const std::string& message) {
  const std::scoped_lock lock(mutex_);
  erase_line();
  print_message("warning: " + message);
}

std::string TerminalProgress::status() const {
  const double left = expected_end_ - clock_.seconds();
  if (left > 0) return fmt::format("{}; about {} left", description_, duration_text(left));
  return fmt::format("{}; {} so far", description_, duration_text(clock_.seconds()));
}

void TerminalProgress::keep_redrawing() {
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, kRedrawInterval, [this] { return finished_; })) {
    if (description_.empty()) continue;
    say(fmt::format("\r{}\x1b[K", cut_to(status(), terminal_width() - 1)));
    line_is_drawn_ = true;
  }
}

void TerminalProgress::erase_line() {
  if (line_is_drawn_) say("\r\x1b[K");
  line_is_drawn_ = false;
}

}  // namespace afdfd
