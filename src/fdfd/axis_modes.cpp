#include "fdfd/axis_modes.hpp"

#include "linalg/dense.hpp"

namespace afdfd {
namespace {

using Dense = Eigen::MatrixXcd;

Dense line_derivative(const Discretization& d, Axis axis) {
  const GridAxis& line = d.grid()[axis];
  const AxisMatrix stencils =
      YeeOperators(d.grid(), d.media().frequency, d.bloch()).derivative(axis, {kNode, kNode, kNode});
  Dense matrix = Dense::Zero(line.count(kMid), line.count(kNode));
  for (int row = 0; row < matrix.rows(); ++row) {
    for (const Tap& tap : stencils.stencil(row)) matrix(row, tap.index) += tap.weight;
  }
  return matrix;
}

Vector line_stretch(const Discretization& d, Axis axis, Place place) {
  return Vector::NullaryExpr(d.grid()[axis].count(place),
                             [&](Index n) { return d.stretch().along(axis, place, static_cast<int>(n)); });
}

/// Whether a derivative leaves nothing of a constant, or too little to give a mode from.
bool loses_constants(const Dense& derivative) {
  return derivative.rowwise().sum().norm() <= 1e-5 * derivative.norm() / std::sqrt(derivative.rows() + 1);
}

}  // namespace

// With G = Sₘ⁻¹ D and G† = Sₙ⁻¹ Dᴴ, the modes on the nodes solve G†G v = κ² v, and those between are G v / κ.
// A constant may be a mode with κ = 0 on either side, and then needs no partner.
AxisModes::AxisModes(const Discretization& discretization, Axis axis) : axis_(axis) {
  const GridAxis& line = discretization.grid()[axis];
  std::vector<int> open;
  for (int node = 0; node < line.count(kNode); ++node) {
    if (!line.is_shorted(node)) open.push_back(node);
  }
  const Dense d = line_derivative(discretization, axis)(Eigen::all, open);
  const Vector s_mid = line_stretch(discretization, axis, kMid);
  // The matrix is scaled to be symmetric, which keeps its eigenvectors well conditioned.
  const Vector root = line_stretch(discretization, axis, kNode)(open).cwiseSqrt().cwiseInverse();
  const Dense g = s_mid.cwiseInverse().asDiagonal() * d * root.asDiagonal();
  Dense v = dense_product(root.asDiagonal() * d.adjoint(), g);
  Vector kappa = diagonalize(v).cwiseSqrt();

  const Index nodes = v.cols();
  const Index mids = d.rows();
  const bool has_constant = nodes > 0 && loses_constants(d);
  if (Index least = 0; has_constant) {
    kappa.cwiseAbs().minCoeff(&least);
    kappa[least] = kappa[nodes - 1];
    v.col(least).swap(v.col(nodes - 1));
  }
  const Index paired = nodes - (has_constant ? 1 : 0);
  Dense u = Dense::Ones(mids, mids);
  u.leftCols(paired) = dense_product(g, v.leftCols(paired)) * kappa.head(paired).cwiseInverse().asDiagonal();

  wavenumbers_.setZero(std::max(nodes, mids));
  wavenumbers_.head(paired) = kappa.head(paired);
  for (const Place place : {kNode, kMid}) {
    analysis_[place].setZero(count(), line.count(place));
    synthesis_[place].setZero(line.count(place), count());
  }
  analysis_[kNode](Eigen::seqN(0, nodes), open) = dense_inverse(v) * root.asDiagonal();
  synthesis_[kNode](open, Eigen::seqN(0, nodes)) = root.asDiagonal() * v;
  analysis_[kMid].topRows(mids) = dense_inverse(u);
  synthesis_[kMid].leftCols(mids) = s_mid.asDiagonal() * u;
  if (axis == 2) return;
  for (const Place place : {kNode, kMid}) {
    analysis_[place].transposeInPlace();
    synthesis_[place].transposeInPlace();
  }
}

AxisModes AxisModes::cropped(const Slabs& range) const {
  const auto crop = [&](Dense& matrix, bool rows_are_samples) {
    const Slabs own = range.within({0, static_cast<int>(rows_are_samples ? matrix.rows() : matrix.cols())});
    matrix = rows_are_samples ? Dense(matrix.middleRows(own.begin, own.count()))
                              : Dense(matrix.middleCols(own.begin, own.count()));
  };
  AxisModes result = *this;
  for (const Place place : {kNode, kMid}) {
    crop(result.analysis_[place], axis_ != 2);
    crop(result.synthesis_[place], axis_ == 2);
  }
  return result;
}

void AxisModes::multiply(const Dense& matrix, const Complex* from, Complex* to, GridPoint& shape,
                         Team& team) const {
  constexpr Index kLinesAtOnce = 384;
  const Index before = shape[axis_];
  const Index after = shape[axis_] = static_cast<int>(axis_ == 2 ? matrix.rows() : matrix.cols());
  // Each sheet is a matrix whose rows, or on the last axis whose columns, are lines along the axis.
  const Index sheets = axis_ == 1 ? shape[0] : 1;
  const Index lines = Index{shape[0]} * shape[1] * shape[2] / after / sheets;
  const Index parts = (lines + kLinesAtOnce - 1) / kLinesAtOnce;
  team.run(static_cast<int>(sheets * parts), [&](int task) {
    const Index sheet = task / parts;
    const Index first = lines * (task % parts) / parts;
    const Index count = lines * (task % parts + 1) / parts - first;
    if (axis_ == 2) {
      set_product(Dense::Map(to + first * after, after, count), matrix,
                  Dense::Map(from + first * before, before, count));
    } else {
      set_product(Dense::Map(to + sheet * lines * after, lines, after).middleRows(first, count),
                  Dense::Map(from + sheet * lines * before, lines, before).middleRows(first, count), matrix);
    }
  });
}

}  // namespace afdfd
