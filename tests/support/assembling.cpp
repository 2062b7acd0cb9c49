#include "support/assembling.hpp"

#include "afdfd/input/read_scene.hpp"
#include "grid/choose_grid.hpp"
#include "linalg/factorization.hpp"

namespace afdfd::test {

Assembled::Assembled(const std::string& text, const RealVector& bloch)
    : scene(parse_scene(text)),
      grid(choose_grid(scene)),
      geometry(scene, grid, warnings),
      media(geometry.media_at(scene.frequencies[0])),
      discretization(media, bloch, warnings),
      operators(grid, media.frequency, bloch),
      maxwell(discretization.maxwell_matrices()) {}

Vector random_vector(Random& random, Index size) {
  Vector vector(size);
  for (Complex& value : vector) value = random.complex(1);
  return vector;
}

double relative_difference(const SparseMatrix& a, const SparseMatrix& b) {
  return SparseMatrix(a - b).norm() / a.norm();
}

double relative_difference(const Vector& a, const Vector& b) { return (a - b).norm() / a.norm(); }

Vector solve_with_umfpack(const SparseMatrix& a, const Vector& b) {
  return factor_with_umfpack(a, {})->solve(b);
}

}  // namespace afdfd::test
