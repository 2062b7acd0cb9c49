#pragma once

#include "output/file_layout.hpp"
#include "output/points.hpp"
#include "study/solve_points.hpp"

namespace afdfd {

/// Puts a store's pieces back together, one point at a time.
class Gathering {
 public:
  Gathering(const PointList& points, const RunOptions& options, RowStore& store, const Effort& effort)
      : points_(points), options_(options), store_(store), effort_(effort) {}

  /// All but the rows. Writes the output too, unless this is a shard or no point has results.
  Report summarize(SweepWarnings& announced);
  /// It refers to this object.
  PointSource source();

 private:
  struct Point {
    /// Its stats count only this run's work.
    Report report;
    Warnings warnings;
    /// A shard may have only a run of the frequencies.
    std::size_t first_frequency = 0;
  };

  /// Empty if it failed, or is no part of this run's share.
  std::optional<Point> assemble(Index point);
  void add_verdicts(Index point, const Report& results, std::set<Index>& judged_extras, Report& summary);
  void write_output(std::optional<FileLayout> layout, const Report& summary);

  const PointList& points_;
  const RunOptions& options_;
  RowStore& store_;
  const Effort& effort_;
};

}  // namespace afdfd
