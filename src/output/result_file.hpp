#pragma once

#include <filesystem>
#include <memory>

#include "afdfd/output/report.hpp"

namespace afdfd {

/// The HDF5 file of a run. Rows go to disk as they come, so that fields do not pile up in memory.
/// Each function throws RunError if the file cannot be written.
class ResultFile {
 public:
  ResultFile(const std::filesystem::path& path, const Scene& scene);
  ~ResultFile();

  void write(std::size_t frequency_index, const Row& row);
  /// Only now does the file appear under its name.
  void finish(const Report& report);

 private:
  class Writer;

  std::filesystem::path path_;
  std::unique_ptr<Writer> writer_;
};

}  // namespace afdfd
