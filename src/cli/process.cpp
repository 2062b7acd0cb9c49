#include "cli/process.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <new>
#include <string_view>

#include "cli/program.hpp"
#include "core/interrupt.hpp"
#include "linalg/ranks.hpp"
#include "output/staged_file.hpp"

namespace afdfd {
namespace {

/// Zero once the run is over. A worker has a copy of its parent's.
std::atomic<pid_t> guarded_process = 0;

/// Safe in a signal handler, and with no memory left.
[[noreturn]] void end_at_once(std::string_view message, int status) {
  if (getpid() == guarded_process) discard_staged_files();
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
  _exit(status);
}

/// Time stepping first saves a checkpoint, and a sweep ends its workers. A factorisation cannot be asked to
/// stop, so the process ends here and now.
void on_interrupt(int signal) {
  if (request_stop(signal)) return;
  // mpirun sends the same signal in both cases.
  end_at_once(
      ranks().are_several() ? "\nafdfd: interrupted, or another rank has failed\n" : "\nafdfd: interrupted\n",
      kSignalBase + signal);
}

void on_lack_of_threads() {
  end_at_once(
      "afdfd: error: OpenBLAS cannot start its threads; raise the limit on processes (ulimit -u), or set "
      "OPENBLAS_NUM_THREADS=1\n",
      kRunFailed);
}

/// When some of its allocations fail, sequential MUMPS exits with status 0, and Fortran's library with 1.
void on_exit_call() {
  if (guarded_process != 0)
    end_at_once("afdfd: error: a library ended the run, most likely for want of memory\n", kRunFailed);
}

std::terminate_handler usual_termination = nullptr;

/// An allocation may fail where nothing can catch it, as in a destructor. Anything else is a bug, and aborts.
void on_termination() {
  try {
    if (const std::exception_ptr error = std::current_exception()) std::rethrow_exception(error);
  } catch (const std::bad_alloc&) {
    end_at_once("afdfd: error: out of memory\n", kRunFailed);
  } catch (...) {
    if (getpid() == guarded_process) discard_staged_files();
  }
  usual_termination();
}

void handle_signals() {
  handle_interrupts();
  std::signal(SIGTERM, on_interrupt);
  if (std::signal(SIGHUP, on_interrupt) == SIG_IGN) std::signal(SIGHUP, SIG_IGN);  // under nohup
  // These become failed writes, which are reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // If the caller ignores it, a worker's fate is lost.
  if (struct sigaction child{}; sigaction(SIGCHLD, nullptr, &child) == 0 && child.sa_handler == SIG_IGN)
    std::signal(SIGCHLD, SIG_DFL);
}

/// Otherwise a result file would get the number of a closed stream, and messages would land in it. Each is
/// opened the wrong way round, so that its use still fails.
void fill_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0 && errno == EBADF)
      open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace

void handle_interrupts() { handle_sigint(on_interrupt, on_lack_of_threads); }

ProcessGuard::ProcessGuard() {
  guarded_process = getpid();
  fill_closed_streams();
  handle_signals();
  std::atexit(on_exit_call);
  usual_termination = std::set_terminate(on_termination);
}

ProcessGuard::~ProcessGuard() { guarded_process = 0; }

}  // namespace afdfd
