#pragma once

#include "output/result_file.hpp"
#include "output/staged_file.hpp"

namespace afdfd {

/// A result file that is made only when there is something to write, so that a run that is killed in its
/// solve leaves nothing behind.
class DeferredFile final : public ResultSink {
 public:
  /// Throws RunError now if it could not be written.
  DeferredFile(std::filesystem::path path, const Scene& scene) : path_(std::move(path)), scene_(scene) {
    require_writable(path_);
  }

  const std::filesystem::path& path() const override { return path_; }
  void write(std::size_t frequency_index, const Row& row) override { file().write(frequency_index, row); }
  void declare(const std::vector<Trace>& traces) override { file().declare(traces); }
  void write(const Trace& trace, Index first_frame, std::span<const double> frames) override {
    file().write(trace, first_frame, frames);
  }

  ResultFile& file() { return file_ ? *file_ : file_.emplace(path_, scene_); }

 private:
  std::filesystem::path path_;
  const Scene& scene_;
  std::optional<ResultFile> file_;
};

}  // namespace afdfd
