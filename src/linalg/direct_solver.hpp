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

/// What the solve of one block leaves for the next matrix with the same pattern.
struct Precedent {
  /// A checksum.
  std::uint64_t pattern = 0;
  Dissection dissection;
  /// They lend their analysis, and in 3D are tried as a preconditioner. Null if they were not kept.
  std::unique_ptr<Factorization> factors;
  SolverKind kind = SolverKind::automatic;
  bool is_single = false;
  /// After it failed as one, so many matrices go by before the next try, and twice as many after that.
  int tries_to_skip = 0;
  int last_pause = 0;
};

using Precedents = std::vector<Precedent>;

/// Solves for all right-hand sides, one driven block at a time. Frees the matrix, to make room for the
/// factors. `settings.kind` must name a solver. The caller judges the residuals. Any precedents are used, and
/// replaced by this system's.
SolveReport solve_in_place(LinearSystem& system, const SolverSettings& settings,
                           Precedents* precedents = nullptr);

}  // namespace afdfd
