#include "output/piece.hpp"

#include <fmt/core.h>

#include "output/journal.hpp"

namespace afdfd {

static void archive_members(Archive& archive, Warning& warning) { archive(warning.subject, warning.message); }

static void archive_members(Archive& archive, Stepping& s) {
  archive(s.step, s.stability_limit, s.runs, s.steps, s.precision, s.kernel, s.bytes_per_step,
          s.absorber_reflection);
}

static void archive_members(Archive& archive, Stats& s) {
  archive(s.cells, s.solver, s.factorizations, s.iterations, s.solve_seconds, s.factor_seconds,
          s.factor_flops, s.clamped_cells, s.stepping);
}

static void archive_members(Archive& archive, Piece& piece) {
  Report& report = piece.report;
  archive(piece.point, piece.frequency_count, piece.parameters, piece.first_frequency, piece.frequencies,
          piece.bulk, piece.warnings, report.rows, report.spectra, report.grids, report.stats, report.traces);
  for (std::vector<Row>* rows : {&report.rows, &report.spectra}) {
    for (Row& row : *rows) archive(row.extrapolated, row.error, row.order, row.solved_in_full);
  }
}

namespace {

/// In place of a trace's number, for the arrays of a row.
constexpr Index kRowArrays = -1;

}  // namespace

Piece unpack_piece(const std::string& payload) {
  Piece piece;
  Archive{payload}(piece);
  return piece;
}

PieceWriter::PieceWriter(const RecordLog& log, std::string name, std::filesystem::path scratch,
                         bool keeps_checkpoints)
    : log_(log),
      name_(std::move(name)),
      scratch_(std::move(scratch)),
      keeps_checkpoints_(keeps_checkpoints),
      bulk_(log.size()) {}

void PieceWriter::append(RecordKind kind, const std::string& payload) const {
  try {
    log_.append(kind, payload);
  } catch (const RunError& error) {
    throw StoreError(fmt::format("cannot write {}: {}", name_, error.what()));
  }
}

void PieceWriter::write(std::size_t frequency_index, const Row& row) {
  std::vector<Result>& arrays = arrays_[{frequency_index, row.source}] = {};
  for (const Result& result : row.results) {
    if (!result.is_spatial()) continue;
    append(kBulkRecord, Archive::pack(kRowArrays, frequency_index, row.frequency, row.source, result));
    arrays.push_back({result.path, result.type, result.unit, result.dimensions, {}});
  }
}

void PieceWriter::declare(const std::vector<Trace>& traces) {
  traces_ = traces;
  for (Trace& trace : traces_) trace.values = {};
}

void PieceWriter::write(const Trace& trace, Index first_frame, std::span<const double> frames) {
  const auto is_same = [&](const Trace& other) { return is_same_trace(other, trace); };
  const Index number = std::find_if(traces_.begin(), traces_.end(), is_same) - traces_.begin();
  append(kBulkRecord, Archive::pack(number, first_frame, std::vector(frames.begin(), frames.end())));
}

void PieceWriter::commit(Piece piece) {
  std::vector<Row>& rows = piece.report.rows;
  for (std::size_t n = 0; n < rows.size(); ++n) {
    std::vector<Result>& results = rows[n].results;
    std::erase_if(results, [](const Result& result) { return result.is_spatial(); });
    const std::vector<Result>& arrays =
        arrays_[{piece.first_frequency + n * piece.frequencies / rows.size(), rows[n].source}];
    results.insert(results.end(), arrays.begin(), arrays.end());
  }
  piece.report.traces = std::exchange(traces_, {});
  piece.bulk = bulk_;
  append(kPieceRecord, Archive::pack(piece));
  arrays_.clear();
  bulk_ = log_.size();
}

void replay_bulk(const RecordLog& log, const Piece& piece, std::int64_t end, ResultSink& sink) {
  for (std::int64_t offset = piece.bulk; offset < end;) {
    const std::optional<RecordLog::Record> record = log.read(offset);
    if (!record) throw RunError("a stored row is damaged; --resume solves it again");
    offset = record->end;
    Archive archive(record->payload);
    Index number = 0;
    archive(number);
    if (number == kRowArrays) {
      std::size_t frequency_index = 0;
      Row row;
      archive(frequency_index, row.frequency, row.source, row.results.emplace_back());
      sink.write(frequency_index, row);
    } else {
      Index first_frame = 0;
      std::vector<double> frames;
      archive(first_frame, frames);
      sink.write(piece.report.traces.at(number), first_frame, frames);
    }
  }
}

}  // namespace afdfd
