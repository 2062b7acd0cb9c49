#pragma once

#include <memory>

#include "output/file_layout.hpp"
#include "output/result_sink.hpp"

namespace afdfd {

/// The HDF5 file of a run.
class ResultFile final : public ResultSink {
 public:
  /// A sweep needs its layout. Until it is whole, the file lies in `folder` if one is given.
  ResultFile(const std::filesystem::path& path, const Scene& scene,
             std::optional<FileLayout> layout = std::nullopt, const std::filesystem::path& folder = {});
  ~ResultFile() override;

  const std::filesystem::path& path() const override { return path_; }

  /// Turns to the next point of a sweep, which is null if it failed. Its rows are still to be written.
  void begin_point(const Report* point);
  /// Whatever the row holds, but for arrays with no values.
  void write(std::size_t frequency_index, const Row& row) override;
  /// That, and how each row was solved, and the spectra.
  void write_rows(const Report& point);
  void declare(const std::vector<Trace>& traces) override;
  void write(const Trace& trace, Index first_frame, std::span<const double> frames) override;
  /// Only now does the file appear under its name. The fingerprint lets a later run see that its rows are
  /// here.
  void finish(const Report& summary, const std::string& fingerprint = "");

 private:
  class Writer;

  std::filesystem::path path_;
  std::unique_ptr<Writer> writer_;
};

}  // namespace afdfd
