#pragma once

#include <span>

#include "linalg/dissection.hpp"
#include "linalg/front.hpp"

namespace afdfd {

/// A matrix, seen with its unknowns numbered in the order of their elimination.
struct OrderedMatrix {
  OrderedMatrix(const SparseMatrix& a, bool symmetric, const Ordering& ordering);

  const SparseMatrix& a;
  bool symmetric;
  const Ordering& ordering;
  /// The inverse of `ordering`.
  std::vector<int> position;
};

/// What an elimination adds to the matrix among the unknowns around it.
struct Complement {
  /// In ascending order.
  std::vector<int> border;
  /// The entries are its bottom right corner, or the lower triangle of that if the matrix is symmetric.
  Eigen::MatrixXcf front;

  auto entries() const { return front.bottomRightCorner(std::ssize(border), std::ssize(border)); }
};

/// The factors of one region of a dissection, in single precision. Each separator in turn is eliminated from
/// a dense front, which sums its rows and the complements of its two halves (the multifrontal method).
class Subdomain {
 public:
  /// `regions` are all those within the last. Throws SingularMatrix.
  Complement factor(const OrderedMatrix& matrix, std::span<const Region> regions);

  /// The two halves of a solve, on a vector of the region's unknowns followed by its border's. The first adds
  /// to the border's right-hand side, and the second needs the solution there.
  void eliminate(Eigen::VectorXcf& x, bool transposed) const;
  void substitute(Eigen::VectorXcf& x, bool transposed) const;

  double flops() const;

 private:
  struct Step {
    EliminatedFront front;
    /// Indices into a solve's vector.
    int first;
    std::vector<int> border;
  };

  std::vector<Step> steps_;
};

}  // namespace afdfd
