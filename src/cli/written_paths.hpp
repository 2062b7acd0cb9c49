#pragma once

#include <filesystem>
#include <vector>

namespace afdfd {

/// Keeps a run's files and folders from taking the place of its input, or of each other. Each function throws
/// InputError if a path is empty or taken, and else keeps and returns it.
class WrittenPaths {
 public:
  /// The input is "-" for standard input.
  explicit WrittenPaths(const std::filesystem::path& input);

  /// The HDF5 file, with its checkpoint and its folder of rows.
  std::filesystem::path output(const std::filesystem::path& path);
  std::filesystem::path file(const std::string& flag, const std::filesystem::path& path);
  /// For files with these endings. It comes after all calls of `file`.
  std::filesystem::path folder(const std::string& flag, const std::filesystem::path& place,
                               const std::vector<std::string>& endings);
  /// For a flag whose document must be alone there.
  void standard_output(const std::string& flag);

 private:
  void refuse_if_taken(const std::string& flag, const std::filesystem::path& path) const;

  std::filesystem::path input_;
  std::filesystem::path output_;
  std::vector<std::filesystem::path> written_;
  std::string flag_on_standard_output_;
};

}  // namespace afdfd
