#include "core/workers.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <sysexits.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <deque>
#include <optional>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "core/descriptor.hpp"
#include "core/interrupt.hpp"

namespace afdfd {
namespace {

/// In place of a message's length.
constexpr Index kTaskDone = -1;

/// A worker's exit status.
constexpr int kOutOfThreads = EX_OSERR;

std::string cause_of_end(int status) {
  if (WIFEXITED(status) && WEXITSTATUS(status) == kOutOfThreads)
    return "its process could not start a thread; try fewer --threads";
  const int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  if (signal == SIGKILL) return "its process was killed, perhaps for want of memory; try fewer --threads";
  return fmt::format("its process ended: {}", signal != 0 ? strsignal(signal) : "no cause is known");
}

/// False if the other end has gone.
bool send_all(int socket, const void* bytes, std::size_t count) {
  for (const auto* next = static_cast<const char*>(bytes); count > 0;) {
    const ssize_t sent = send(socket, next, count, MSG_NOSIGNAL);
    if (sent < 0 && errno != EINTR) return false;
    next += std::max<ssize_t>(sent, 0);
    count -= std::max<ssize_t>(sent, 0);
  }
  return true;
}

bool receive_all(int socket, void* bytes, std::size_t count) {
  for (auto* next = static_cast<char*>(bytes); count > 0;) {
    const ssize_t received = recv(socket, next, count, 0);
    if (received == 0 || (received < 0 && errno != EINTR)) return false;
    next += std::max<ssize_t>(received, 0);
    count -= std::max<ssize_t>(received, 0);
  }
  return true;
}

/// It never unwinds into the parent's stack, whose destructors would remove the parent's files.
[[noreturn]] void serve(Tasks& tasks, int worker, int socket, pid_t parent) noexcept {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  if (getppid() != parent) _exit(1);
  const Tasks::Send send = [&](const std::string& message) {
    const Index size = std::ssize(message);
    const std::string framed = std::string(reinterpret_cast<const char*>(&size), sizeof size) + message;
    if (!send_all(socket, framed.data(), framed.size())) _exit(1);
  };
  for (Index task = 0; receive_all(socket, &task, sizeof task);) {
    tasks.perform(task, worker, send);
    send_all(socket, &kTaskDone, sizeof kTaskDone);
  }
  _exit(0);
}

/// The parent's handlers must not run in a child, so these signals wait while one is forked.
class HeldSignals {
 public:
  HeldSignals() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

class Worker {
 public:
  Worker(Tasks& tasks, int number) : tasks_(tasks), number_(number) {}
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() { end(); }

  /// Negative while it has no task.
  int socket() const { return task_ ? socket_ : -1; }
  bool is_idle() const { return !task_; }

  void assign(Index task) {
    if (process_ == 0) start();
    task_ = task;
    send_all(socket_, &task, sizeof task);  // a failure shows as the end of its messages
  }

  /// Takes one message. False if the worker has died.
  bool listen() {
    Index size = 0;
    if (!receive_all(socket_, &size, sizeof size)) return false;
    if (size == kTaskDone) {
      task_.reset();
      return true;
    }
    std::string message(size, '\0');
    if (!receive_all(socket_, message.data(), message.size())) return false;
    tasks_.hear(*task_, message);
    return true;
  }

  void bury() {
    const std::string cause = cause_of_end(end());
    tasks_.lose(*std::exchange(task_, std::nullopt), number_, cause);
  }

  /// Returns its status.
  int end() {
    int status = 0;
    if (process_ == 0) return status;
    kill(process_, SIGKILL);
    while (waitpid(process_, &status, 0) < 0 && errno == EINTR) {
    }
    process_ = 0;
    return status;
  }

 private:
  void start() {
    const auto require = [](bool succeeded) {
      if (!succeeded)
        throw RunError(fmt::format("cannot start a worker: {}; try fewer --threads", std::strerror(errno)));
    };
    std::array<int, 2> ends{};
    require(socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) == 0);
    socket_ = Descriptor(ends[0]);
    const Descriptor child_end(ends[1]);
    const pid_t parent = getpid();
    pid_t process = 0;
    {
      const HeldSignals held;
      process = fork();
      require(process >= 0);
      if (process == 0) {
        // A terminal sends these two to all, and the parent decides.
        handle_sigint([](int /*signal*/) {}, [] { _exit(kOutOfThreads); });
        std::signal(SIGHUP, SIG_IGN);
        std::signal(SIGTERM, SIG_DFL);
      }
    }
    if (process == 0) {
      socket_ = {};
      serve(tasks_, number_, child_end, parent);
    }
    process_ = process;
  }

  Tasks& tasks_;
  int number_;
  pid_t process_ = 0;
  Descriptor socket_;
  std::optional<Index> task_;
};

}  // namespace

void perform_all(Tasks& tasks, Index count, int workers) {
  constexpr int kMillisecondsBetweenLooks = 50;  // another thread may take the signal
  if (workers == 0) {
    for (Index task = 0; task < count; ++task)
      tasks.perform(task, 0, [&](const std::string& message) { tasks.hear(task, message); });
    return;
  }
  StopListener listener;
  const auto stop_on = [](int signal) {
    if (signal != 0) throw Interrupted(signal, "interrupted");
  };
  std::deque<Worker> crew;
  for (int number = 0; number < workers; ++number) crew.emplace_back(tasks, number);
  std::vector<pollfd> sockets(workers);
  for (Index next = 0;;) {
    for (int n = 0; n < workers; ++n) {
      if (crew[n].is_idle() && next < count) crew[n].assign(next++);
      if (crew[n].is_idle()) crew[n].end();
      sockets[n] = {crew[n].socket(), POLLIN, 0};
    }
    if (std::all_of(crew.begin(), crew.end(), std::mem_fn(&Worker::is_idle))) break;
    poll(sockets.data(), sockets.size(), kMillisecondsBetweenLooks);
    for (int n = 0; n < workers; ++n) {
      const bool has_died = sockets[n].revents != 0 && !crew[n].listen();
      stop_on(listener.pending());
      if (has_died) crew[n].bury();
    }
  }
  stop_on(listener.close());
}

}  // namespace afdfd
