#pragma once

#include <filesystem>

#include "afdfd/output/report.hpp"

namespace afdfd {

/// The file of --junit. An earlier report must not pass for this run's, however this one ends. But until the
/// scene is read, any other file of that name may be one of its data files, and is left alone.
class JunitFile {
 public:
  /// With an empty path, it writes nothing.
  JunitFile(std::filesystem::path path, std::string scene_file);

  /// Throws InputError if the scene reads the file, and RunError if it cannot be written.
  void claim(const Scene& scene);
  void write(const Report& summary) const;
  /// A failure to write it is only mentioned, so as not to hide the error itself.
  void write_error(const std::string& message) const;

 private:
  void mark_unfinished() const;

  std::filesystem::path path_;
  std::string scene_file_;
  bool may_replace_;
};

}  // namespace afdfd
