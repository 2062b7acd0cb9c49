#pragma once

#include "linalg/triplets.hpp"

namespace afdfd {

/// What is kept of a dense front [P B; C D] once the unknowns of P are eliminated: the LU factors of P,
/// X = P⁻¹ B, and C unless that is Bᵀ. Pivots are chosen within P.
class EliminatedFront {
 public:
  /// Leaves D - C X in place of D. Of a symmetric front, only the lower triangle counts. Throws
  /// SingularMatrix.
  EliminatedFront(Eigen::MatrixXcf& front, Index pivots, bool symmetric);

  /// The first half of a solve. Both parts of the right-hand side change.
  void eliminate(Eigen::Ref<Eigen::VectorXcf> own, Eigen::Ref<Eigen::VectorXcf> border,
                 bool transposed) const;
  /// The second half, given the solution on the border.
  void substitute(Eigen::Ref<Eigen::VectorXcf> own, const Eigen::Ref<const Eigen::VectorXcf>& border,
                  bool transposed) const;

  Index pivots() const { return upper_.rows(); }
  double flops() const;

 private:
  auto lu() const { return upper_.leftCols(pivots()); }
  auto x() const { return upper_.rightCols(upper_.cols() - pivots()); }
  void divide(Eigen::Ref<Eigen::VectorXcf> own) const;
  void divide_transposed(Eigen::Ref<Eigen::VectorXcf> own) const;

  bool symmetric_;
  Eigen::MatrixXcf upper_;
  Eigen::MatrixXcf c_;
  Eigen::VectorXi exchanges_;
};

}  // namespace afdfd
