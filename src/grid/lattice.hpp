#pragma once

#include "grid/grid_axis.hpp"

namespace afdfd {

using GridPoint = std::array<int, 3>;
using Staggering = std::array<Place, 3>;

/// Calls `visit` for each point with low ≤ point < high, z varying fastest.
template <class Visit>
void for_each_point(const GridPoint& low, const GridPoint& high, Visit&& visit) {
  GridPoint p;
  for (p[0] = low[0]; p[0] < high[0]; ++p[0]) {
    for (p[1] = low[1]; p[1] < high[1]; ++p[1]) {
      for (p[2] = low[2]; p[2] < high[2]; ++p[2]) visit(std::as_const(p));
    }
  }
}

/// Calls `visit(point, weight)` for the product of one stencil on each axis.
template <class Taps, class Visit>
void for_each_tap(const Taps& along_x, const Taps& along_y, const Taps& along_z, Visit&& visit) {
  for (const auto& x : along_x) {
    for (const auto& y : along_y) {
      const auto weight = x.weight * y.weight;
      for (const auto& z : along_z) visit(GridPoint{x.index, y.index, z.index}, weight * z.weight);
    }
  }
}

/// The samples that share a staggering, such as those of one field component.
struct Lattice {
  Staggering place{};
  GridPoint size{};
  /// Where the first sample lies in a vector that stacks three components.
  Index offset = 0;

  Index count() const { return Index{size[0]} * size[1] * size[2]; }
  Index index(const GridPoint& p) const { return offset + (Index{p[0]} * size[1] + p[1]) * size[2] + p[2]; }

  /// Calls `visit(point, index)` in the order of storage.
  template <class Visit>
  void for_each(Visit&& visit) const {
    Index next = offset;
    for_each_point({}, size, [&](const GridPoint& p) { visit(p, next++); });
  }
};

}  // namespace afdfd
