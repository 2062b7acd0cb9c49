#pragma once

#include "fdfd/slabs.hpp"

namespace afdfd {

/// A box of indices, which is the same for all lattices. By default it is the whole grid.
struct Window {
  /// The samples within it, counted from its corner.
  Lattice crop(const Lattice& lattice) const;
  /// Calls `visit(point, index)` for those in the order of storage, with their places in the whole lattice.
  template <class Visit>
  void for_each(const Lattice& lattice, Visit&& visit) const {
    crop(lattice).for_each([&](GridPoint p, Index /*index*/) {
      for (const Axis a : kAxes) p[a] += ranges[a].begin;
      visit(std::as_const(p), lattice.index(p));
    });
  }
  /// Whether a point lies in an outermost layer beyond which the grid goes on.
  bool is_on_rim(const GridPoint& point) const;
  double share_of(const YeeGrid& grid) const;

  std::array<Slabs, 3> ranges{};
};

/// Grows to hold points.
class WindowFrame {
 public:
  void include(const GridPoint& point);
  /// With the equations that those points reach, and a rim. It is the whole grid unless it is much smaller.
  Window window(const YeeGrid& grid) const;

 private:
  bool is_empty_ = true;
  GridPoint low_{};
  GridPoint high_{};
};

}  // namespace afdfd
