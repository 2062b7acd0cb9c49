#include "linalg/front.hpp"

#include "linalg/dense.hpp"
#include "linalg/factorization.hpp"

namespace afdfd {
namespace {

/// A triangle is updated in strips this wide.
constexpr Index kStrip = 48;

}  // namespace

EliminatedFront::EliminatedFront(Eigen::MatrixXcf& front, Index pivots, bool symmetric)
    : symmetric_(symmetric), exchanges_(pivots) {
  const Index border = front.rows() - pivots;
  const auto c = front.bottomLeftCorner(border, pivots);
  auto d = front.bottomRightCorner(border, border);
  if (symmetric) {
    upper_ = front.leftCols(pivots).transpose();
    upper_.leftCols(pivots).triangularView<Eigen::StrictlyLower>() = front.topLeftCorner(pivots, pivots);
  } else {
    upper_ = front.topRows(pivots);
    c_ = c;
  }
  if (!factor_and_divide(upper_.leftCols(pivots), exchanges_.data(), upper_.rightCols(border)))
    throw SingularMatrix();

  const Index strip = symmetric ? kStrip : border;
  for (Index first = 0; first < border; first += strip) {
    const Index width = std::min(strip, border - first);
    subtract_product(d.block(first, first, border - first, width), c.bottomRows(border - first),
                     upper_.middleCols(pivots + first, width));
  }
}

// The front is [P 0; C 1] [1 X; 0 D - CX], and for a symmetric one C P⁻¹ = Xᵀ.
void EliminatedFront::eliminate(Eigen::Ref<Eigen::VectorXcf> own, Eigen::Ref<Eigen::VectorXcf> border,
                                bool transposed) const {
  if (symmetric_ || transposed) subtract_product(border, x(), true, own);
  if (symmetric_ || !transposed) divide(own);
  if (!symmetric_ && !transposed) subtract_product(border, c_, false, own);
}

void EliminatedFront::substitute(Eigen::Ref<Eigen::VectorXcf> own,
                                 const Eigen::Ref<const Eigen::VectorXcf>& border, bool transposed) const {
  if (symmetric_ || !transposed) {
    subtract_product(own, x(), false, border);
  } else {
    subtract_product(own, c_, true, border);
    divide_transposed(own);
  }
}

void EliminatedFront::divide(Eigen::Ref<Eigen::VectorXcf> own) const {
  for (Index n = 0; n < pivots(); ++n) std::swap(own[n], own[exchanges_[n] - 1]);
  lu().triangularView<Eigen::UnitLower>().solveInPlace(own);
  lu().triangularView<Eigen::Upper>().solveInPlace(own);
}

void EliminatedFront::divide_transposed(Eigen::Ref<Eigen::VectorXcf> own) const {
  lu().transpose().triangularView<Eigen::Lower>().solveInPlace(own);
  lu().transpose().triangularView<Eigen::UnitUpper>().solveInPlace(own);
  for (Index n = pivots() - 1; n >= 0; --n) std::swap(own[n], own[exchanges_[n] - 1]);
}

double EliminatedFront::flops() const {
  const auto p = static_cast<double>(pivots());
  const auto b = static_cast<double>(x().cols());
  return 8 * p * (p * p / 3 + p * b + b * b / (symmetric_ ? 2 : 1));
}

}  // namespace afdfd
