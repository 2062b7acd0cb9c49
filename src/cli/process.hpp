#pragma once

namespace afdfd {

/// The part of the guard that is needed while the libraries load.
void handle_interrupts();

/// Makes every way in which the process can end, but for a crash or a SIGKILL, remove its temporary files and
/// give one of the documented exit statuses. It is made once, before any file is opened.
class ProcessGuard {
 public:
  ProcessGuard();
  ProcessGuard(const ProcessGuard&) = delete;
  ProcessGuard& operator=(const ProcessGuard&) = delete;
  /// From here on, an exit is the program's own.
  ~ProcessGuard();
};

}  // namespace afdfd
