#pragma once

#include <filesystem>

namespace afdfd {

/// A file that is written under a temporary name beside its target, and takes the target's place only when it
/// is whole. A failure leaves the old file as it was, and a reader that holds it open is not disturbed.
class StagedFile {
 public:
  /// Throws RunError if the target's folder cannot be written.
  explicit StagedFile(const std::filesystem::path& target);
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

}  // namespace afdfd
