#pragma once

#include "output/row_store.hpp"
#include "study/sweep_warnings.hpp"

namespace afdfd {

struct Effort {
  /// By point.
  std::map<Index, std::string> failures;
  int workers = 1;
  /// Summed over the workers.
  double peak_memory_bytes = 0;
};

/// Checks every point, and then solves and stores whatever of this run's share the store lacks. Throws
/// InputError or RunError, but lists the failures of a sweep's points.
Effort solve_points(const PointList& points, const RunOptions& options, RowStore& store,
                    SweepWarnings& warnings);

}  // namespace afdfd
