#pragma once

#include <span>

#include "afdfd/linalg/sparse.hpp"
#include "fdfd/window.hpp"

namespace afdfd {

/// A sparse matrix that does the same to every line of samples along one axis, and so is stored as one line's
/// stencils. It maps a lattice to the one staggered against it along that axis.
class AxisMatrix {
 public:
  /// `add_stencil(row, taps)` appends the taps of one row of a line.
  AxisMatrix(const YeeGrid& grid, Axis axis, const Staggering& from,
             const std::function<void(int, Stencil&)>& add_stencil);

  /// Calls `visit(point, column, value)` for the entries in the row of a point.
  template <class Visit>
  void for_each_in_row(GridPoint point, Visit&& visit) const {
    for (const Tap& tap : stencil(point[axis_])) {
      point[axis_] = tap.index;
      visit(std::as_const(point), columns_.index(point), tap.weight);
    }
  }

  /// y += factor × this × x in some slabs of y, for vectors that hold one lattice each.
  void add_product(Eigen::Ref<Vector> y, double factor, const Eigen::Ref<const Vector>& x,
                   const Slabs& slabs) const;

  Index longest_row() const;
  AxisMatrix adjoint() const;
  /// Its rows and columns within a window.
  AxisMatrix cropped(const Window& window) const;
  /// Written out in full.
  SparseMatrix matrix() const;
  /// Of one row of a line.
  std::span<const Tap> stencil(int row) const {
    return {taps_.data() + starts_[row], taps_.data() + starts_[row + 1]};
  }

 private:
  void find_breaks();

  Axis axis_;
  Lattice rows_;
  Lattice columns_;
  /// The stencils, one after another.
  std::vector<Tap> taps_;
  std::vector<int> starts_;
  /// The rows at which a stencil is not the one before it, moved on by one. The last is the end.
  std::vector<int> breaks_;
};

}  // namespace afdfd
