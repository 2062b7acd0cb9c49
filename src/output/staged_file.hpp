#pragma once

#include <filesystem>
#include <functional>

namespace afdfd {

/// A file that is written under a temporary name beside its target, and takes the target's place only when it
/// is whole. A failure leaves the old file as it was, and a reader that holds it open is not disturbed.
class StagedFile {
 public:
  /// Throws RunError if the target's folder cannot be written.
  /// It lies in `folder` if one is given, which must be on the same file system.
  explicit StagedFile(const std::filesystem::path& target, const std::filesystem::path& folder = {});
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  const std::filesystem::path& path() const { return temporary_; }
  void commit();

 private:
  std::filesystem::path target_;
  std::filesystem::path temporary_;
};

/// Removes those that are not whole yet. Safe to call from a signal handler.
void discard_staged_files();

/// Writes a whole file by way of a StagedFile. Throws RunError.
void replace_file(const std::filesystem::path& path, const std::string& text);
void replace_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

/// Throws RunError now, and not after a long solve, if a file could not be written there.
void require_writable(const std::filesystem::path& path);

/// A pipe or a terminal, which `replace_file` writes to as it is.
bool is_stream(const std::filesystem::path& path);

}  // namespace afdfd
