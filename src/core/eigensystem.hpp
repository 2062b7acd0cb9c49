#pragma once

#include <optional>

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

/// Brings the size of each principal value of the Hermitian part within limits, and keeps its sign and its
/// axis. Loss shrinks with a value that does. Empty if all were within them.
std::optional<Tensor> with_clamped_values(const Tensor& tensor, double least, double most);

/// Whether no eigenvalue of a Hermitian tensor is -slack or less. Much cheaper than the eigenvalues.
bool is_positive(const Tensor& hermitian, double slack);

}  // namespace afdfd
