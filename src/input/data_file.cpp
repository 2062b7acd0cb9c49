#include "input/data_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "core/checksum.hpp"

namespace afdfd {
namespace {

struct FileState {
  std::uintmax_t size = 0;
  std::filesystem::file_time_type changed;
  std::uint64_t checksum = 0;
};

std::uint64_t checksum_of_file(const std::filesystem::path& path, const Value& value) {
  std::ifstream file(path, std::ios::binary);
  Checksum checksum;
  for (std::vector<char> chunk(std::size_t{1} << 16U); file;) {
    file.read(chunk.data(), std::ssize(chunk));
    checksum.add(std::as_bytes(std::span(chunk).first(file.gcount())));
  }
  if (!file.eof()) value.fail(fmt::format("cannot read '{}': {}", path.string(), std::strerror(errno)));
  return checksum.value();
}

}  // namespace

DataFile find_data_file(const Value& value) {
  namespace fs = std::filesystem;
  const fs::path path = fs::path(value.where().file).parent_path() / value.text();
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (error) {
    value.fail(fmt::format("cannot read '{}': {}; files are found relative to the scene", path.string(),
                           error.message()));
  }
  if (!fs::is_regular_file(status)) value.fail(fmt::format("'{}' is not an ordinary file", path.string()));

  static std::mutex mutex;
  static std::map<fs::path, FileState> known;
  const std::scoped_lock lock(mutex);
  FileState now{fs::file_size(path, error), fs::last_write_time(path, error)};
  FileState& last = known[fs::absolute(path)];
  if (now.size != last.size || now.changed != last.changed) {
    now.checksum = checksum_of_file(path, value);
    last = now;
  }
  return {path.string(), last.checksum};
}

}  // namespace afdfd
