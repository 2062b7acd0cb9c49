#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "afdfd/output/report.hpp"

namespace afdfd {

/// The HDF5 file of a run. Rows go to disk as they come, so that fields do not pile up in memory.
/// Each function throws RunError if the file cannot be written.
class ResultFile {
 public:
  ResultFile(const std::filesystem::path& path, const Scene& scene);
  ~ResultFile();

  const std::filesystem::path& path() const { return path_; }

  void write(std::size_t frequency_index, const Row& row);
  /// Makes room for traces. Their frames can then be written, some at a time.
  void declare(const std::vector<Trace>& traces);
  void write(const Trace& trace, Index first_frame, std::span<const double> frames);
  /// Only now does the file appear under its name.
  void finish(const Report& report);

 private:
  class Writer;

  std::filesystem::path path_;
  std::unique_ptr<Writer> writer_;
};

}  // namespace afdfd
