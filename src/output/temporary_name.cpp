#include "output/temporary_name.hpp"

#include <fmt/core.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <csignal>
#include <mutex>
#include <random>
#include <set>

#include "core/checksum.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kTemporaryEnding = ".part";

/// A process's number means nothing on another machine that shares the folder, or in another container.
std::string prefix_of_this_machine() {
  utsname system{};
  uname(&system);
  std::error_code unknown;
  const std::string machine = system.nodename + fs::read_symlink("/proc/self/ns/pid", unknown).string();
  Checksum sum;
  sum.add(std::as_bytes(std::span(machine)));
  return fmt::format(".afdfd-{:016x}-", sum.value());
}

bool is_abandoned(const std::string& name, const std::string& prefix) {
  if (!name.starts_with(prefix) || !name.ends_with(kTemporaryEnding)) return false;
  pid_t owner = 0;
  std::from_chars(name.data() + prefix.size(), name.data() + name.size(), owner);
  return owner > 0 && kill(owner, 0) != 0 && errno == ESRCH;
}

}  // namespace

std::string temporary_name() {
  return fmt::format("{}{}-{:08x}{}", prefix_of_this_machine(), getpid(), std::random_device()(),
                     kTemporaryEnding);
}

void clear_abandoned_temporaries(const fs::path& folder) {
  static std::mutex mutex;
  static std::set<fs::path> cleared;
  if (const std::scoped_lock lock(mutex); !cleared.insert(folder).second) return;
  const std::string prefix = prefix_of_this_machine();
  std::error_code unreadable;
  for (fs::directory_iterator entry(folder, unreadable); entry != fs::directory_iterator();
       entry.increment(unreadable)) {
    if (is_abandoned(entry->path().filename(), prefix)) unlink(entry->path().c_str());
  }
}

}  // namespace afdfd
