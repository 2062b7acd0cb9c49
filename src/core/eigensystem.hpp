#pragma once

#include "afdfd/core/tensor.hpp"

namespace afdfd {

/// In ascending order.
RealVector hermitian_eigenvalues(const Tensor& hermitian);

struct Eigenpair {
  double value = 0;
  RealVector direction;
};

/// Of a real symmetric tensor.
std::array<Eigenpair, 3> principal_axes(const Tensor& symmetric);

/// Whether no eigenvalue of a Hermitian tensor is -slack or less. Much cheaper than the eigenvalues.
bool is_positive(const Tensor& hermitian, double slack);

}  // namespace afdfd
