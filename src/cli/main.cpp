#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>

#include "cli/arguments.hpp"
#include "cli/terminal_progress.hpp"
#include "core/interrupt.hpp"
#include "core/memory.hpp"
#include "linalg/blas.hpp"
#include "output/staged_file.hpp"

namespace afdfd {
namespace {

enum ExitStatus { kSuccess = 0, kMissed = 1, kBadInput = 2, kRunFailed = 3, kSignalBase = 128 };

/// Time stepping first saves a checkpoint. A factorisation cannot be asked to stop, so the process ends here
/// and now.
void on_interrupt(int signal) {
  if (request_stop(signal)) return;
  discard_staged_files();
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

void print(const std::string& text) {
  if (std::fputs(text.c_str(), stdout) == EOF || std::fflush(stdout) == EOF) {
    throw RunError(std::string("cannot write to standard output: ") + std::strerror(errno));
  }
}

std::string message_of(const std::exception& error) {
  if (dynamic_cast<const InputError*>(&error) != nullptr) return error.what();
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr)
    return "afdfd: error: out of memory; use a coarser grid, a smaller domain or fewer --threads (--dry-run "
           "predicts the need)";
  return std::string("afdfd: error: ") + error.what();
}

template <class Outcome>
Outcome with_progress(Outcome (*study)(const Scene&, const RunOptions&), const Scene& scene,
                      Arguments arguments) {
  TerminalProgress progress(arguments.quiet);
  arguments.run.progress = &progress;
  return study(scene, arguments.run);
}

ExitStatus solve(const Arguments& arguments) {
  const Scene scene = read_scene(arguments.scene, arguments.read);
  if (scene.method == Method::fdfd) tune_heap();
  const auto show = [&](const auto& outcome) {
    print(arguments.json ? to_json(scene, outcome) : to_table(scene, outcome));
  };
  if (arguments.dry_run) {
    show(with_progress(plan, scene, arguments));
    return kSuccess;
  }
  const Report report = with_progress(run, scene, arguments);
  if (!arguments.junit.empty()) replace_file(arguments.junit, to_junit(arguments.scene, report));
  if (arguments.json && (!arguments.quiet || !report.passed()))
    std::fputs(verdict_table(report).c_str(), stderr);
  show(report);
  return report.passed() ? kSuccess : kMissed;
}

/// An earlier report must not pass for this run's, however this one ends.
ExitStatus solve_and_report(const Arguments& arguments) {
  replace_file(arguments.junit, to_junit(arguments.scene, "the run did not finish"));
  try {
    return solve(arguments);
  } catch (const std::exception& error) {
    replace_file(arguments.junit, to_junit(arguments.scene, message_of(error)));
    throw;
  }
}

}  // namespace
}  // namespace afdfd

int main(int argc, char** argv) {
  using namespace afdfd;
  handle_signals();
  shorten_blas_spinning();
  try {
    const std::optional<Arguments> arguments = parse_arguments(argc, argv);
    if (!arguments) return kSuccess;
    return arguments->junit.empty() ? solve(*arguments) : solve_and_report(*arguments);
  } catch (const Interrupted& interrupted) {
    std::fputs(("afdfd: " + printable(interrupted.what()) + "\n").c_str(), stderr);
    return kSignalBase + interrupted.signal;
  } catch (const std::exception& error) {
    std::fputs((printable(message_of(error)) + "\n").c_str(), stderr);
    return dynamic_cast<const InputError*>(&error) != nullptr ? kBadInput : kRunFailed;
  }
}
