#pragma once

#include "afdfd/linalg/sparse.hpp"
#include "grid/yee_grid.hpp"

namespace afdfd {

/// A sparse matrix that does the same to every line of samples along one axis, and so is stored as one line's
/// stencils. It maps a lattice to the one staggered against it along that axis.
class AxisMatrix {
 public:
  AxisMatrix(const YeeGrid& grid, Axis axis, const Staggering& from, std::vector<Stencil> stencils);

  /// Calls `visit(point, column, value)` for the entries in the row of a point.
  template <class Visit>
  void for_each_in_row(GridPoint point, Visit&& visit) const {
    for (const Tap& tap : stencils_[point[axis_]]) {
      point[axis_] = tap.index;
      visit(std::as_const(point), columns_.index(point), tap.weight);
    }
  }

  Index longest_row() const;
  AxisMatrix adjoint() const;
  /// Written out in full.
  SparseMatrix matrix() const;

 private:
  Axis axis_;
  Lattice rows_;
  Lattice columns_;
  std::vector<Stencil> stencils_;
};

}  // namespace afdfd
