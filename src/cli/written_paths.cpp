#include "cli/written_paths.hpp"

#include <fmt/core.h>

#include "afdfd/core/error.hpp"

namespace afdfd {
namespace {

/// Neither need exist yet.
bool is_same_place(const std::filesystem::path& path, const std::filesystem::path& other) {
  std::error_code unknown;
  // The closing slash makes "out" and "out/" alike.
  const auto place = weakly_canonical(absolute(path), unknown) / "";
  return !unknown && place == weakly_canonical(absolute(other), unknown) / "";
}

}  // namespace

void WrittenPaths::keep(const std::filesystem::path& path) {
  if (!path.empty() && path != "-") taken_.push_back(path);
}

std::filesystem::path WrittenPaths::file(const std::string& flag, const std::filesystem::path& path) {
  if (path.empty()) throw InputError({}, flag + " needs a file name");
  for (const std::filesystem::path& other : taken_) {
    if (is_same_place(path, other))
      throw InputError({}, fmt::format("{} would replace {}; choose another name", flag, other.string()));
  }
  keep(path);
  return path;
}

std::filesystem::path WrittenPaths::folder(const std::string& flag, const std::filesystem::path& path) {
  if (path.empty()) throw InputError({}, flag + " needs the name of a folder");
  if (std::error_code absent; exists(path, absent) && !is_directory(path, absent))
    throw InputError(
        {}, fmt::format("{} needs a folder, and {} is a file; choose another name", flag, path.string()));
  for (const std::filesystem::path& other : taken_) {
    if (is_same_place(path, other))
      throw InputError(
          {}, fmt::format("{} and another output are both {}; choose another name", flag, other.string()));
  }
  keep(path);
  return path;
}

}  // namespace afdfd
