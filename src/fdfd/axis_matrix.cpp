#include "fdfd/axis_matrix.hpp"

#include "linalg/row_builder.hpp"

namespace afdfd {

AxisMatrix::AxisMatrix(const YeeGrid& grid, Axis axis, const Staggering& from, std::vector<Stencil> stencils)
    : axis_(axis), columns_(grid.lattice(from)), stencils_(std::move(stencils)) {
  Staggering to = from;
  to[axis] = other(from[axis]);
  rows_ = grid.lattice(to);
}

Index AxisMatrix::longest_row() const {
  Index longest = 0;
  for (const Stencil& stencil : stencils_) longest = std::max(longest, std::ssize(stencil));
  return longest;
}

AxisMatrix AxisMatrix::adjoint() const {
  AxisMatrix result = *this;
  std::swap(result.rows_, result.columns_);
  result.stencils_.assign(columns_.size[axis_], {});
  for (int row = 0; row < rows_.size[axis_]; ++row) {
    for (const Tap& tap : stencils_[row]) result.stencils_[tap.index].push_back({row, std::conj(tap.weight)});
  }
  return result;
}

SparseMatrix AxisMatrix::matrix() const {
  RowBuilder matrix(rows_.count(), columns_.count(), longest_row() * rows_.count());
  rows_.for_each([&](const GridPoint& point, Index /*row*/) {
    for_each_in_row(
        point, [&](const GridPoint& /*from*/, Index column, Complex value) { matrix.add(column, value); });
    matrix.end_row();
  });
  return matrix.finish();
}

}  // namespace afdfd
