#include "linalg/refinement.hpp"
#include <cstdio>

namespace afdfd {
namespace {

constexpr int kMostSteps = 12;
/// A step that leaves more than this share of the residual is a stall.
constexpr double kStall = 0.5;

}  // namespace

// Each correction is combined with the earlier ones to minimise the residual (the generalised conjugate
// residual method), which converges where plain refinement would diverge.
Refined solve_and_refine(const SparseMatrix& a, Factorization& factors, const Vector& b) {
  const double b_norm = b.norm();
  Refined best{Vector::Zero(b.size()), b_norm > 0 ? 1.0 : 0.0};
  Vector r = b;
  std::vector<Vector> corrections;
  std::vector<Vector> images;  // A times each correction, orthonormal
  for (int step = 0, stalls = 0; step < kMostSteps && stalls < 2 && best.residual > kResidualGoal; ++step) {
    Vector z = factors.solve(r);
    Vector az = a * z;
    for (std::size_t n = 0; n < images.size(); ++n) {
      const Complex overlap = images[n].dot(az);
      az -= overlap * images[n];
      z -= overlap * corrections[n];
    }
    const double scale = 1 / az.norm();
    az *= scale;
    z *= scale;
    Vector x = best.x + az.dot(r) * z;
    r = b;
    r.noalias() -= a * x;
    const double residual = r.norm() / b_norm;
    if (getenv("DBG")) fprintf(stderr, "residual %g\n", residual);
    if (!(residual < best.residual)) break;
    stalls = residual > kStall * best.residual ? stalls + 1 : 0;
    best = {std::move(x), residual};
    corrections.push_back(std::move(z));
    images.push_back(std::move(az));
  }
  return best;
}

}  // namespace afdfd
