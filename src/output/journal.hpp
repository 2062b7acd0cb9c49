#pragma once

#include <functional>
#include <memory>

#include "afdfd/core/error.hpp"
#include "core/archive.hpp"
#include "monitors/trace_sink.hpp"
#include "output/result_sink.hpp"

namespace afdfd {

void archive_members(Archive& archive, Dimension& dimension);
void archive_members(Archive& archive, Result& result);
void archive_members(Archive& archive, Row& row);
void archive_members(Archive& archive, Trace& trace);

struct FileCloser {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, FileCloser>;

/// Holds the rows and traces of a time-domain solve on disk until their lengths are known. A checkpoint takes
/// it along, which it could not do with a half-written HDF5 file. Each function throws RunError if the disk
/// fails.
class Journal final : public TraceSink {
 public:
  /// Its own file has no name, and lies beside the result file. If that is null, nothing goes to disk.
  /// With `keeps_values`, the traces stay in memory too.
  Journal(ResultSink* results, bool keeps_values);

  int open(const Trace& trace) override;
  void append(int number, std::span<const double> frame) override;
  void add_row(std::size_t frequency_index, Row& row);

  /// Writes all to the result file, and gives the traces.
  std::vector<Trace> finish();

  friend void archive_members(Archive& archive, Journal& journal);

 private:
  void flush(int number);
  template <class... Values>
  void write(int number, Values&... values);

  ResultSink* results_;
  bool keeps_values_;
  File file_;
  std::vector<Trace> traces_;
  /// For each trace, the frames that are not on disk yet.
  std::vector<std::vector<double>> waiting_;
};

}  // namespace afdfd
