#pragma once

#include "linalg/dissection.hpp"
#include "linalg/solve_report.hpp"

namespace afdfd {

struct LinearSystem {
  SparseMatrix a;
  std::vector<Site> sites;
  /// Right-hand sides on the way in, solutions on the way out.
  std::vector<Vector> vectors;
};

/// Solves for all right-hand sides, one driven block at a time. Frees the matrix, to make room for the
/// factors. `settings.kind` must name a solver. The caller judges the residuals.
SolveReport solve_in_place(LinearSystem& system, const SolverSettings& settings);

}  // namespace afdfd
