#include "linalg/refinement.hpp"

#include <utility>

#include "core/constants.hpp"
#include "core/parallel.hpp"

namespace afdfd {
namespace {

constexpr int kMostSteps = 12;
/// A step that leaves more than this share of the residual is a stall.
constexpr double kStall = 0.5;
/// A step that leaves less than this is not worth remembering.
constexpr double kFastEnough = 0.01;

Vector product(const SparseMatrix& a, const Vector& x) {
  Vector y(a.rows());
  parallel_ranges(a.rows(), [&](Index begin, Index end) {
    y.segment(begin, end - begin).noalias() = a.middleRows(begin, end - begin) * x;
  });
  return y;
}

/// A correction to the solution, and A times it.
struct Direction {
  Vector z;
  Vector image;
  double squared_norm = 0;
};

// Each correction is combined with the earlier ones to minimise the residual (the generalised conjugate
// residual method), which converges where plain refinement would diverge.
template <class GoesOn>
Refined refine(const SparseMatrix& a, Factorization& factors, const Vector& b, double goal,
               GoesOn&& goes_on) {
  const double b_norm = b.norm();
  Vector x = Vector::Zero(b.size());
  if (b_norm == 0) return {x, 0};
  Vector r = b;
  double residual = 1;
  std::vector<Direction> directions;
  for (int step = 1;; ++step) {
    Direction next{factors.solve(r), {}};
    next.image = product(a, next.z);
    for (const Direction& earlier : directions) {
      const Complex overlap = earlier.image.dot(next.image) / earlier.squared_norm;
      next.image -= overlap * earlier.image;
      next.z -= overlap * earlier.z;
    }
    next.squared_norm = next.image.squaredNorm();
    const Complex length = next.image.dot(r) / next.squared_norm;
    if (!(std::abs(length) < kInfinity)) break;
    x += length * next.z;
    r -= length * next.image;
    const double before = std::exchange(residual, r.norm() / b_norm);
    if (residual > kFastEnough * before) directions.push_back(std::move(next));

    if (residual <= goal) {  // round-off may have led r away from the truth
      r = b - product(a, x);
      residual = r.norm() / b_norm;
      if (residual <= goal) return {std::move(x), residual};
      directions.clear();
    }
    if (!goes_on(step, before, residual)) break;
  }
  residual = (b - product(a, x)).norm() / b_norm;
  if (std::isnan(residual)) residual = kInfinity;
  return {std::move(x), residual};
}

}  // namespace

Refined solve_and_refine(const SparseMatrix& a, Factorization& factors, const Vector& b, double goal) {
  int stalls = 0;
  return refine(a, factors, b, goal, [&](int step, double before, double residual) {
    stalls = residual > kStall * before ? stalls + 1 : 0;
    return step < kMostSteps && stalls < 2;
  });
}

Refined solve_with_nearby(const SparseMatrix& a, Factorization& factors, const Vector& b, double goal,
                          int most_steps) {
  // The convergence tends to quicken, so two thirds of the even pace is enough.
  return refine(a, factors, b, goal, [&](int step, double /*before*/, double residual) {
    return step < most_steps && (step < 3 || residual < std::pow(goal, 0.67 * step / most_steps));
  });
}

}  // namespace afdfd
