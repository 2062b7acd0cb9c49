#pragma once

#include <vector>

#include "afdfd/linalg/solver_kind.hpp"

namespace afdfd {

struct SolverSettings {
  SolverKind kind = SolverKind::automatic;
  /// False skips the attempt in single precision.
  bool try_single_precision = true;
};

struct SolveReport {
  /// ‖b - Ax‖ / ‖b‖ for each right-hand side.
  std::vector<double> residuals;
  /// The independent blocks of a matrix count as one. Falling back to double precision is another.
  int factorizations = 0;
  int blocks = 0;
  bool symmetric = true;
  bool fell_back = false;
  double seconds = 0;
  double factor_seconds = 0;
  /// Real floating-point operations, as the solver counts them.
  double factor_flops = 0;
};

}  // namespace afdfd
