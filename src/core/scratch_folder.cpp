#include "core/scratch_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "afdfd/core/error.hpp"
#include "core/memory.hpp"

namespace afdfd {
namespace {

/// A batch system sends its signals to every process of a job.
constexpr const char* kSweeperScript = R"(trap '' INT TERM HUP; read -r line; command -p rm -rf -- "$0")";

/// In a process group of its own, since mpirun kills a rank's whole group. Returns an error number.
int spawn_sweeper(pid_t& process, int input, const std::string& folder) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, input, STDIN_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  std::array<const char*, 5> words{"sh", "-c", kSweeperScript, folder.c_str(), nullptr};
  std::array<char*, 1> no_environment{};
  const int error = posix_spawn(&process, "/bin/sh", &files, &attributes, const_cast<char**>(words.data()),
                                no_environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

}  // namespace

ScratchFolder::ScratchFolder(std::filesystem::path parent, std::string contents)
    : parent_(std::move(parent)),
      contents_(std::move(contents)),
      path_(std::filesystem::absolute(parent_) / "afdfd-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) fail(std::strerror(errno));
  try {
    start_sweeper();
  } catch (const RunError& error) {
    rmdir(path_.c_str());
    fail(fmt::format("cannot start the process that would remove them: {}", error.what()));
  }
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
  kill(sweeper_, SIGKILL);
  while (waitpid(sweeper_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void ScratchFolder::start_sweeper() {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw RunError(std::strerror(errno));
  const Descriptor far_end(ends[0]);
  lifeline_ = Descriptor(ends[1]);
  fcntl(lifeline_, F_SETFD, FD_CLOEXEC);
  if (const int error = spawn_sweeper(sweeper_, far_end, path_); error != 0)
    throw RunError(std::strerror(error));
}

void ScratchFolder::require_space(double bytes) const {
  std::error_code unknown;
  const auto available = static_cast<double>(std::filesystem::space(path_, unknown).available);
  if (!unknown && bytes > available)
    fail(fmt::format("they need about {}, and its disk has {} free", format_bytes(bytes),
                     format_bytes(available)));
}

void ScratchFolder::fail(const std::string& cause) const {
  throw RunError(fmt::format("cannot keep {} in {}: {}", contents_, parent_.string(), cause));
}

}  // namespace afdfd
