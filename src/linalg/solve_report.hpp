#pragma once

#include <filesystem>
#include <functional>
#include <optional>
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
  /// Factors in single precision that leave more than this are made again in double.
  double goal_for_single = kResidualGoal;
  /// Whether there is room to hold one matrix's factors while the next is assembled.
  bool may_keep_factors = false;
  /// A folder for MUMPS's factors. Empty keeps them in memory.
  std::filesystem::path out_of_core{};
  /// The direct solver that takes over from an iteration that stalls.
  std::optional<SolverKind> fallback{};
  /// How long an iteration may take before that. Without one there is no limit.
  double patience_seconds = 0;
  /// Hears an iteration's count and residual, and the seconds that it is likely to need yet. May be empty.
  std::function<void(int, double, double)> on_iteration{};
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
  int iterations = 0;
  /// Whether the fallback took over.
  bool switched = false;
};

}  // namespace afdfd
