#pragma once

#include "linalg/factorization.hpp"
#include "linalg/solve_report.hpp"

namespace afdfd {

struct Refined {
  Vector x;
  /// ‖b - Ax‖ / ‖b‖, computed from x in double precision. Never NaN.
  double residual = 0;
};

/// Solves Ax = b with approximate factors, until the residual meets the goal or stops falling.
Refined solve_and_refine(const SparseMatrix& a, Factorization& factors, const Vector& b,
                         double goal = kResidualGoal);

/// The same with the factors of a nearby matrix. It gives up once it would clearly take more steps than this.
Refined solve_with_nearby(const SparseMatrix& a, Factorization& factors, const Vector& b, double goal,
                          int most_steps);

}  // namespace afdfd
