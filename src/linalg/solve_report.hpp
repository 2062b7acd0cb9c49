#pragma once

#include <vector>

#include "afdfd/linalg/solver_kind.hpp"

namespace afdfd {

/// The relative residual that every solve aims for.
inline constexpr double kResidualGoal = 1e-10;

struct SolverSettings {
  SolverKind kind = SolverKind::automatic;
  /// False skips the attempt in single precision.
  bool try_single_precision = true;
  /// Refinement goes on to this, if round-off lets it.
  double goal = kResidualGoal;
  /// Whether there is room to hold one matrix's factors while the next is assembled.
  bool may_keep_factors = false;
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
