#pragma once

#include <filesystem>
#include <vector>

namespace afdfd {

/// Keeps a run's files and folders from taking the place of its input, or of each other.
class WrittenPaths {
 public:
  /// No later one may be this.
  void keep(const std::filesystem::path& path);

  /// These keep and return the path that a flag names. They throw InputError if it is empty or taken.
  std::filesystem::path file(const std::string& flag, const std::filesystem::path& path);
  std::filesystem::path folder(const std::string& flag, const std::filesystem::path& path);

 private:
  std::vector<std::filesystem::path> taken_;
};

}  // namespace afdfd
