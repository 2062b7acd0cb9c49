#pragma once

#include <map>

#include "afdfd/output/report.hpp"
#include "core/archive.hpp"
#include "core/warnings.hpp"
#include "output/record_log.hpp"
#include "output/result_sink.hpp"

namespace afdfd {

/// What is stored at once: one frequency of a point, or all of it. Its arrays over the grid and its traces
/// have no values here. Those are in bulk records before it.
struct Piece {
  Index point = 0;
  /// Of the whole point.
  std::size_t frequency_count = 0;
  Parameters parameters;
  /// The rows are those of the frequencies from this one on.
  std::size_t first_frequency = 0;
  std::size_t frequencies = 0;
  /// Its warnings are apart, since they keep their subjects.
  Report report;
  std::vector<Warning> warnings;
  /// Where its bulk records begin.
  std::int64_t bulk = 0;
};

/// Stored files depend on these numbers, and on the order of the members in each archive.
enum RecordKind : std::uint64_t { kIdentityRecord = 1, kBulkRecord = 2, kPieceRecord = 3 };

Piece unpack_piece(const std::string& payload);

/// Appends pieces to a log. A piece counts once it is committed.
class PieceWriter final : public ResultSink {
 public:
  /// `name` is the store's, for messages.
  PieceWriter(const RecordLog& log, std::string name, std::filesystem::path scratch, bool keeps_checkpoints);

  const std::filesystem::path& path() const override { return scratch_; }
  bool keeps_checkpoints() const override { return keeps_checkpoints_; }
  void write(std::size_t frequency_index, const Row& row) override;
  void declare(const std::vector<Trace>& traces) override;
  void write(const Trace& trace, Index first_frame, std::span<const double> frames) override;

  /// Its rows must have been written, and need not have their arrays over the grid.
  void commit(Piece piece);

 private:
  void append(RecordKind kind, const std::string& payload) const;

  const RecordLog& log_;
  std::string name_;
  std::filesystem::path scratch_;
  bool keeps_checkpoints_;
  std::int64_t bulk_;
  /// The arrays over the grid, without values, by frequency and source.
  std::map<std::pair<std::size_t, std::string>, std::vector<Result>> arrays_;
  std::vector<Trace> traces_;
};

/// The store itself cannot be written, so no other point could be kept either.
class StoreError : public RunError {
 public:
  using RunError::RunError;
};

/// Hands a piece's arrays over the grid, and its frames, to a sink. `end` is where the piece's own record
/// begins.
void replay_bulk(const RecordLog& log, const Piece& piece, std::int64_t end, ResultSink& sink);

}  // namespace afdfd
