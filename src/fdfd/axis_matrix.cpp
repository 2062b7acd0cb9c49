#include "fdfd/axis_matrix.hpp"

#include <algorithm>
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
  find_breaks();
}

void AxisMatrix::find_breaks() {
  const auto follows = [](const Tap& before, const Tap& tap) {
    return tap.index == before.index + 1 && tap.weight == before.weight;
  };
  breaks_ = {0};
  for (int row = 1; row < rows_.size[axis_]; ++row) {
    const std::span<const Tap> before = stencil(row - 1);
    const std::span<const Tap> own = stencil(row);
    if (!std::equal(before.begin(), before.end(), own.begin(), own.end(), follows)) breaks_.push_back(row);
  }
  breaks_.push_back(rows_.size[axis_]);
}

void AxisMatrix::add_product(Eigen::Ref<Vector> y, double factor, const Eigen::Ref<const Vector>& x,
                             const Slabs& slabs) const {
  Index inner = 1;  // the samples that lie together, at one index along the axis
  for (Axis a = axis_ + 1; a < 3; ++a) inner *= rows_.size[a];
  const Slabs own = slabs.of(rows_);
  const Slabs rows = axis_ == 0 ? own : Slabs{};
  const Index lines_in_slab = axis_ == 2 ? rows_.size[1] : 1;
  const Index end_line = axis_ == 0 ? 1 : own.end * lines_in_slab;
  for (Index line = axis_ == 0 ? 0 : own.begin * lines_in_slab; line < end_line; ++line) {
    const Complex* from = x.data() + line * inner * columns_.size[axis_];
    Complex* to = y.data() + line * inner * rows_.size[axis_];
    // Between two breaks, both the rows and their taps lie in one stretch of memory.
    for (std::size_t n = 0; n + 1 < breaks_.size(); ++n) {
      const auto [first, end] = rows.within({breaks_[n], breaks_[n + 1]});
      if (first == end) continue;
      const Index length = inner * (end - first);
      const auto under = [&](const Tap& tap) { return Vector::Map(from + inner * tap.index, length); };
      auto sum = Vector::Map(to + inner * first, length);
      const std::span<const Tap> taps = stencil(first);
      if (taps.size() == 2 && taps[0].weight.imag() == 0 && taps[1].weight.imag() == 0) {
        sum +=
            factor * taps[0].weight.real() * under(taps[0]) + factor * taps[1].weight.real() * under(taps[1]);
      } else {
        for (const Tap& tap : taps) sum += factor * tap.weight * under(tap);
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
  result.find_breaks();
  return result;
}

AxisMatrix AxisMatrix::cropped(const Window& window) const {
  AxisMatrix result = *this;
  result.rows_ = window.crop(rows_);
  result.columns_ = window.crop(columns_);
  result.taps_.clear();
  result.starts_ = {0};
  const auto [begin, end] = window.ranges[axis_];
  for (int row = 0; row < result.rows_.size[axis_]; ++row) {
    for (const Tap& tap : stencil(begin + row)) {
      if (tap.index >= begin && tap.index < end) result.taps_.push_back({tap.index - begin, tap.weight});
    }
    result.starts_.push_back(static_cast<int>(result.taps_.size()));
  }
  result.find_breaks();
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
