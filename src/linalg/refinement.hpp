#pragma once

#include "linalg/factorization.hpp"

namespace afdfd {

/// The relative residual that every solve aims for.
inline constexpr double kResidualGoal = 1e-10;

struct Refined {
  Vector x;
  /// ‖b - Ax‖ / ‖b‖, computed from x in double precision. Never NaN.
  double residual = 0;
};

/// Solves Ax = b with approximate factors, until the residual meets the goal or stops falling.
Refined solve_and_refine(const SparseMatrix& a, Factorization& factors, const Vector& b);

}  // namespace afdfd
