#pragma once

namespace afdfd {

enum ExitStatus { kSuccess = 0, kMissed = 1, kBadInput = 2, kRunFailed = 3, kSignalBase = 128 };

/// Does what the command line asks, reports any error, and returns the exit status.
int run_program(int argc, const char* const* argv);

}  // namespace afdfd
