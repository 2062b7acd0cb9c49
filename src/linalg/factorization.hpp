#pragma once

#include <memory>
#include <vector>

#include "afdfd/core/error.hpp"
#include "linalg/triplets.hpp"

namespace afdfd {

/// The factors of a square matrix, for any number of right-hand sides.
class Factorization {
 public:
  Factorization() = default;
  Factorization(const Factorization&) = delete;
  Factorization& operator=(const Factorization&) = delete;
  virtual ~Factorization() = default;

  /// A⁻¹ b, as precise as the factors are.
  virtual Vector solve(const Vector& b) = 0;
  /// A⁻ᵀ b
  virtual Vector solve_transposed(const Vector& b) = 0;
  /// The real floating-point operations that the factorisation took.
  virtual double flops() const = 0;
  /// The numbers that the factors hold, if that is known.
  virtual double entries() const { return 0; }
  /// Factors another matrix of the same pattern and symmetry with the same analysis, if it can.
  virtual bool refactor(const SparseMatrix& /*a*/) { return false; }
};

class SingularMatrix : public RunError {
 public:
  SingularMatrix() : RunError("the matrix is singular") {}
};

/// The unknowns in the order of their elimination.
using Ordering = std::vector<int>;

/// An empty ordering leaves UMFPACK at its default controls.
std::unique_ptr<Factorization> factor_with_umfpack(const SparseMatrix& a, const Ordering& ordering);

}  // namespace afdfd
