#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "afdfd/model/scene.hpp"

namespace afdfd {

/// Along an axis, a sample lies on a grid line or midway between two. Mid i is between nodes i and i + 1.
enum Place { kNode, kMid };

constexpr Place other(Place place) { return place == kNode ? kMid : kNode; }

/// A stored sample and its weight in some sum.
struct Tap {
  int index = 0;
  Complex weight;
};

using Stencil = std::vector<Tap>;

/// One axis of the Yee grid, PML included. Functions that take `k` want the Bloch wavenumber along it.
class GridAxis {
 public:
  /// A uniform axis: one sample at 0 that stands for one metre.
  GridAxis() = default;
  /// With equal cells.
  GridAxis(const DomainAxis& domain, int range_cells);
  /// With these nodes in the range, its ends included.
  GridAxis(const DomainAxis& domain, std::vector<double> nodes);
  /// They are as wide as the cell beside them.
  void set_pml_cells(int count);

  /// The low half, with its samples numbered as before, and a wall on the mirror plane. There must be a node
  /// there. A periodic axis gets a wall at both ends, since the end of a period is a mirror plane too.
  GridAxis folded(Parity parity) const;
  bool is_folded() const { return whole_ != nullptr; }
  /// The axis that this is half of, or else itself.
  const GridAxis& whole() const { return whole_ ? *whole_ : *this; }
  bool is_mirror(Side side) const { return is_folded() && (side == 1 || whole_->is_periodic()); }
  /// The sample that holds one of the whole axis's, and the sign. That is zero for an odd one on a mirror
  /// plane.
  Tap holder(Place place, int whole_index) const;

  bool is_uniform() const { return !domain_; }
  bool is(Side side, Boundary boundary) const { return domain_ && domain_->boundary[side] == boundary; }
  bool is_periodic() const { return domain_ && domain_->is_periodic(); }
  bool is_wall(Side side) const { return is(side, Boundary::pec) || is(side, Boundary::pmc); }
  bool has_pml() const { return domain_ && domain_->has_pml(); }
  /// Whether the source sets the wavenumber along this axis.
  bool has_bloch_phase() const { return is_uniform() || is_periodic(); }

  /// Without the PML.
  Interval range() const { return domain_ ? domain_->range : Interval{}; }
  bool is_graded() const { return !nodes_.empty(); }
  /// The widths of the widest cell and of the narrowest.
  double step() const { return step_; }
  double least_step() const { return least_step_; }
  double width(int cell) const;
  /// Positions closer than this are the same.
  double tolerance() const { return 1e-8 * least_step_; }

  int pml_cells(Side side) const { return is(side, Boundary::pml) ? pml_cells_ : 0; }
  int cells() const { return pml_cells(0) + range_cells_ + pml_cells(1); }
  int count(Place place) const { return place == kMid || has_bloch_phase() ? cells() : cells() + 1; }
  /// The node at one end of the range, and the cell just inside it.
  int end_node(Side side) const { return pml_cells(0) + side * range_cells_; }
  int end_cell(Side side) const { return end_node(side) - side; }

  /// `index` may lie beyond the ends.
  double position(Place place, int index) const;
  /// The inverse of `position`.
  double fractional_index(Place place, double position) const;
  /// The cell that holds a position, or the nearest one.
  int cell_at(double position) const;
  /// The part of the axis that a sample stands for: half a cell on a wall.
  Interval extent(Place place, int index) const;
  /// The width of that part, in steps.
  double relative_width(Place place, int index) const;
  /// The length of each sample's control volume that lies within an interval.
  Stencil lengths_within(Place place, const Interval& interval) const;
  /// Whether the grid ends at this node with a perfect electric conductor, as it does behind a PML.
  bool is_shorted(int node) const;

  /// The stored sample for an index that may lie beyond a periodic end or a wall.
  Tap image(Place place, int index, double k) const;
  /// Linear interpolation to a position.
  Stencil interpolation(Place place, double position, double k) const;
  /// The samples of the other place on either side of a sample, with the weights that average them.
  Stencil neighbours(Place place, int index, double k) const;

  /// K, what a central difference makes of a real wavenumber: (2/Δ) sin(kΔ/2), or its root mean square.
  double difference_wavenumber(double k) const;
  /// Its inverse, among cells as wide as this one.
  Complex wavenumber_in(int cell, Complex difference) const;
  /// What averaging two neighbours there does to the wave: cos(kΔ/2).
  Complex averaging_factor_in(int cell, Complex difference) const;
  /// ∫ k dx for a wave that belongs in this cell. Wider cells, which may hold a rarer medium, count as its
  /// like.
  Complex phase(int cell, Complex difference, double from, double to) const;

 private:
  /// Counted from the low end of the range.
  double graded_node(int n) const;

  std::optional<DomainAxis> domain_;
  int range_cells_ = 1;
  int pml_cells_ = 0;
  double step_ = 1;
  double least_step_ = 1;
  /// Empty if the cells are equal.
  std::vector<double> nodes_;
  std::shared_ptr<const GridAxis> whole_;
};

}  // namespace afdfd
