#pragma once

#include <map>

#include "grid/cut_cell.hpp"

namespace afdfd {

/// For each axis, the extents of a row of boxes. An extent may have no width.
using BoxRows = std::array<std::vector<Interval>, 3>;

/// The control volumes of a lattice. One on a mirror plane reaches across it, as in the whole grid.
BoxRows control_volumes(const YeeGrid& grid, const Staggering& place);

/// Boxes in the PML show what lies just inside the range.
BoxRows pulled_out_of_pml(const YeeGrid& grid, BoxRows rows);

inline Box box_at(const BoxRows& rows, const GridPoint& point) {
  return {rows[0][point[0]], rows[1][point[1]], rows[2][point[2]]};
}
inline RealVector centre_of(const Box& box) { return {box[0].centre(), box[1].centre(), box[2].centre()}; }

/// The body that fills a box, and then those that cut it, bottom first.
using Layers = std::vector<int>;

Layers all_layers(const std::vector<Body>& bodies);

/// Finds the layers of a box from those of one that holds it.
void find_layers(const YeeGrid& grid, const std::vector<Body>& bodies, const Box& box, const Layers& around,
                 Layers& layers);

/// Which bodies lie in each of a lattice of boxes. It does not depend on the frequency.
class Filling {
 public:
  Filling(const YeeGrid& grid, const std::vector<Body>& bodies, BoxRows rows);

  const Lattice& lattice() const { return lattice_; }
  /// Null if one body fills the box.
  const CutCell* cut(Index box) const { return content_[box] < 0 ? &cut_cells_[~content_[box]] : nullptr; }
  const std::vector<GridPoint>& cut_points() const { return cut_points_; }
  /// Of a box that is not cut.
  int body(Index box) const { return content_[box]; }
  RealVector centre(const GridPoint& box) const { return centre_of(box_at(rows_, box)); }

 private:
  BoxRows rows_;
  Lattice lattice_;
  /// A body, or the bitwise complement of an index into `cut_cells_`.
  std::vector<int> content_;
  std::vector<CutCell> cut_cells_;
  std::vector<GridPoint> cut_points_;
};

}  // namespace afdfd
