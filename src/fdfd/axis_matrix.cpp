#include "fdfd/axis_matrix.hpp"

#include <numeric>

#include "linalg/row_builder.hpp"

namespace afdfd {

AxisMatrix::AxisMatrix(const YeeGrid& grid, Axis axis, const Staggering& from,
                       const std::function<void(int, Stencil&)>& add_stencil)
    : axis_(axis), columns_(grid.lattice(from)), starts_{0} {
  Staggering to = from;
  to[axis] = other(from[axis]);
  rows_ = grid.lattice(to);
  taps_.reserve(2 * static_cast<std::size_t>(rows_.size[axis]));
  for (int row = 0; row < rows_.size[axis]; ++row) {
    add_stencil(row, taps_);
    starts_.push_back(static_cast<int>(taps_.size()));
  }
}

void AxisMatrix::add_product(Eigen::Ref<Vector> y, double factor, const Eigen::Ref<const Vector>& x) const {
  Index inner = 1;  // the samples that lie together, at one index along the axis
  for (Axis a = axis_ + 1; a < 3; ++a) inner *= rows_.size[a];
  const int rows = rows_.size[axis_];
  const Complex* from = x.data();
  for (Complex* to = y.data(); to != y.data() + y.size(); from += inner * columns_.size[axis_]) {
    for (int row = 0; row < rows; ++row, to += inner) {
      for (const Tap& tap : stencil(row)) {
        const Complex* line = from + inner * tap.index;
        const Complex weight = factor * tap.weight;
        if (weight.imag() == 0) {  // as all are, but for a Bloch phase
          for (Index n = 0; n < inner; ++n) to[n] += weight.real() * line[n];
        } else {
          Vector::Map(to, inner) += weight * Vector::Map(line, inner);
        }
      }
    }
  }
}

Index AxisMatrix::longest_row() const {
  Index longest = 0;
  for (int row = 0; row < rows_.size[axis_]; ++row) longest = std::max(longest, std::ssize(stencil(row)));
  return longest;
}

AxisMatrix AxisMatrix::adjoint() const {
  AxisMatrix result = *this;
  std::swap(result.rows_, result.columns_);
  result.starts_.assign(columns_.size[axis_] + 1, 0);
  for (const Tap& tap : taps_) ++result.starts_[tap.index + 1];
  std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
  std::vector<int> next = result.starts_;
  for (int row = 0; row < rows_.size[axis_]; ++row) {
    for (const Tap& tap : stencil(row)) result.taps_[next[tap.index]++] = {row, std::conj(tap.weight)};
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
