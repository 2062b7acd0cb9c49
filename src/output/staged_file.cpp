#include "output/staged_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <iostream>
#include <optional>

#include "afdfd/core/error.hpp"
#include "core/descriptor.hpp"
#include "output/places.hpp"
#include "output/temporary_name.hpp"

namespace afdfd {
namespace {

namespace fs = std::filesystem;

/// A checkpoint is staged while the results are.
std::array<std::atomic<const char*>, 4> temporaries;

void replace_entry(const char* before, const char* after) {
  for (std::atomic<const char*>& entry : temporaries) {
    if (const char* expected = before; entry.compare_exchange_strong(expected, after)) return;
  }
}

[[noreturn]] void fail_with_errno() { throw RunError(std::strerror(errno)); }

}  // namespace

bool is_stream(const fs::path& path) {
  std::error_code absent;
  return standard_stream_named(path) != 0 || fs::is_fifo(path, absent) || fs::is_character_file(path, absent);
}

StagedFile::StagedFile(const fs::path& target, const fs::path& folder) : target_(target) {
  refuse_if_input(target);
  std::error_code unknown;
  const fs::file_status status = fs::status(target, unknown);
  if (!fs::status_known(status)) throw RunError(unknown.message());
  if (fs::exists(status) && !fs::is_regular_file(status))
    throw RunError("it is a folder or a device, not a file");
  if (fs::is_symlink(target, unknown)) target_ = real_place(target);
  if (fs::exists(status) && access(target_.c_str(), W_OK) != 0) fail_with_errno();

  const bool is_link = target_ != target;  // which may lead to another file system
  temporary_ = (folder.empty() || is_link ? target_.parent_path() : folder) / temporary_name();
  clear_abandoned_temporaries(fs::absolute(temporary_).parent_path());
  replace_entry(nullptr, temporary_.c_str());
  const int descriptor = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0666);
  if (descriptor < 0) {
    replace_entry(temporary_.c_str(), nullptr);
    fail_with_errno();
  }
  close(descriptor);
  if (fs::exists(status)) fs::permissions(temporary_, status.permissions() | fs::perms::owner_write, unknown);
}

StagedFile::~StagedFile() {
  unlink(temporary_.c_str());
  replace_entry(temporary_.c_str(), nullptr);
}

void StagedFile::commit() {
  const int descriptor = open(temporary_.c_str(), O_WRONLY);
  if (descriptor < 0) fail_with_errno();
  // Without this, a power cut after the rename could leave an empty file in place of the old results.
  const bool synced = fsync(descriptor) == 0 || errno == EINVAL;
  if (close(descriptor) != 0 || !synced) fail_with_errno();
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail_with_errno();
}

void replace_file(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  try {
    // Opening it again by name would empty a file to which it is redirected.
    if (const int number = standard_stream_named(path); number != 0) {
      std::ostream& stream = number == STDOUT_FILENO ? std::cout : std::cerr;
      write(stream);
      if (!stream.flush()) fail_with_errno();
      return;
    }
    std::optional<StagedFile> staged;
    if (!is_stream(path)) staged.emplace(path);
    std::ofstream file(staged ? staged->path() : path, std::ios::binary);
    write(file);
    file.close();
    if (!file) fail_with_errno();
    if (staged) staged->commit();
  } catch (const RunError& error) {
    throw RunError(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
}

void replace_file(const fs::path& path, const std::string& text) {
  replace_file(path, [&](std::ostream& file) { file << text; });
}

void require_writable(const fs::path& path) {
  try {
    const StagedFile trial(path);
    Descriptor(open(trial.path().c_str(), O_WRONLY)).write_all("?");  // a full disk still takes an empty file
  } catch (const RunError& error) {
    throw RunError(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
}

void discard_staged_files() {
  for (const char* path : temporaries) {
    if (path != nullptr) unlink(path);
  }
}

}  // namespace afdfd
