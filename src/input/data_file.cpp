#include "input/data_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "core/checksum.hpp"
#include "input/data_path.hpp"

namespace afdfd {
namespace {

struct FileState {
  std::uintmax_t size = 0;
  std::filesystem::file_time_type changed;
  std::uint64_t checksum = 0;
};

/// Some of the system's files claim to be empty and have no end, so this stops just past the size.
std::uint64_t checksum_of_file(const std::filesystem::path& path, std::uintmax_t size, const Value& value) {
  std::ifstream file(path, std::ios::binary);
  Checksum checksum;
  std::vector<char> chunk(std::size_t{1} << 16U);
  for (std::uintmax_t done = 0; file && done <= size; done += chunk.size()) {
    file.read(chunk.data(), std::ssize(chunk));
    checksum.add(std::as_bytes(std::span(chunk).first(file.gcount())));
  }
  if (file) value.fail(fmt::format("'{}' is still growing, or is not an ordinary file", path.string()));
  if (!file.eof()) value.fail(fmt::format("cannot read '{}': {}", path.string(), std::strerror(errno)));
  return checksum.value();
}

}  // namespace

DataFile find_data_file(const Value& value) {
  namespace fs = std::filesystem;
  const fs::path path = find_data_path(value);
  std::error_code error;
  static std::mutex mutex;
  static std::map<fs::path, FileState> known;
  const std::scoped_lock lock(mutex);
  FileState now{fs::file_size(path, error), fs::last_write_time(path, error)};
  FileState& last = known[fs::absolute(path)];
  if (now.size != last.size || now.changed != last.changed) {
    now.checksum = checksum_of_file(path, now.size, value);
    last = now;
  }
  return {path.string(), last.checksum};
}

Value no_larger_than(std::uintmax_t most_bytes, const char* kind, const Value& value) {
  const std::filesystem::path path = find_data_path(value);
  std::error_code error;
  if (std::filesystem::file_size(path, error) <= most_bytes || error) return value;
  const bool in_gigabytes = most_bytes >> 30U > 0;
  value.fail(fmt::format("'{}' is larger than {} {}, which is the most for {}", path.string(),
                         most_bytes >> (in_gigabytes ? 30U : 20U), in_gigabytes ? "GB" : "MB", kind));
}

}  // namespace afdfd
