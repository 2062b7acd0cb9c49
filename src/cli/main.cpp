#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "cli/arguments.hpp"
#include "cli/terminal_progress.hpp"
#include "core/memory.hpp"
#include "linalg/blas.hpp"
#include "output/staged_file.hpp"

namespace afdfd {
namespace {

enum ExitStatus { kSuccess = 0, kBadInput = 2, kRunFailed = 3, kSignalBase = 128 };

/// A factorisation cannot be asked to stop, so the process ends here and now.
void on_interrupt(int signal) {
  discard_staged_file();
  constexpr std::string_view kMessage = "\nafdfd: interrupted\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  _exit(kSignalBase + signal);
}

void handle_signals() {
  std::signal(SIGINT, on_interrupt);
  std::signal(SIGTERM, on_interrupt);
  if (std::signal(SIGHUP, on_interrupt) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // under nohup
  // These become failed writes, which are reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

std::string execute(Arguments arguments) {
  const Scene scene = read_scene(arguments.scene, arguments.read);
  TerminalProgress progress(arguments.quiet);
  arguments.run.progress = &progress;
  const auto formatted = [&](const auto& outcome) {
    return arguments.json ? to_json(scene, outcome) : to_table(scene, outcome);
  };
  return arguments.dry_run ? formatted(plan(scene, arguments.run)) : formatted(run(scene, arguments.run));
}

void print(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) == EOF || std::fflush(stdout) == EOF) {
    throw RunError(std::string("cannot write to standard output: ") + std::strerror(errno));
  }
}

int fail(ExitStatus status, const std::string& message) {
  std::fputs((printable(message) + "\n").c_str(), stderr);
  return status;
}

}  // namespace
}  // namespace afdfd

int main(int argc, char** argv) {
  using namespace afdfd;
  handle_signals();
  tune_heap();
  shorten_blas_spinning();
  try {
    if (const std::optional<Arguments> arguments = parse_arguments(argc, argv)) print(execute(*arguments));
    return kSuccess;
  } catch (const InputError& error) {
    return fail(kBadInput, error.what());
  } catch (const std::bad_alloc&) {
    return fail(kRunFailed,
                "afdfd: error: out of memory; use a larger grid step or a smaller domain (--dry-run predicts "
                "the need)");
  } catch (const std::exception& error) {
    return fail(kRunFailed, std::string("afdfd: error: ") + error.what());
  }
}
