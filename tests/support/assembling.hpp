#pragma once

#include <Eigen/Core>

#include "fdfd/discretization.hpp"
#include "fdfd/operators.hpp"
#include "grid/sampled_geometry.hpp"
#include "support/random_media.hpp"

namespace afdfd::test {

/// A scene at its first frequency, with each stage up to the matrices open to view.
struct Assembled {
  explicit Assembled(const std::string& text, const RealVector& bloch = {});

  Progress silent;
  Warnings warnings{silent};
  Scene scene;
  YeeGrid grid;
  SampledGeometry geometry;
  SampledMedia media;
  Discretization discretization;
  YeeOperators operators;
  MaxwellMatrices maxwell;
};

Vector random_vector(Random& random, Index size);

/// ‖a - b‖ / ‖a‖
double relative_difference(const SparseMatrix& a, const SparseMatrix& b);
double relative_difference(const Vector& a, const Vector& b);

Vector solve_with_umfpack(const SparseMatrix& a, const Vector& b);

}  // namespace afdfd::test
