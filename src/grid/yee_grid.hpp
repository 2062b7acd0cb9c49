#pragma once

#include "grid/lattice.hpp"

namespace afdfd {

/// E lies on the edges of cells, and H on their faces.
enum Field { kElectric, kMagnetic };
inline constexpr std::array<Field, 2> kFields{kElectric, kMagnetic};

/// The three components of a field, stacked.
using FieldValues = std::vector<Complex>;
/// E in V/m and H in A/m.
using Fields = std::array<FieldValues, 2>;

/// One component of a field at one of its places.
struct Sample {
  Field field = kElectric;
  Axis component = 0;
  GridPoint point{};
};

/// Along axes i and j a field's samples are staggered as its components i and j are along themselves.
/// With i = j this is where component i lies; otherwise it is where the two components meet.
constexpr Staggering staggering(Field field, Axis i, Axis j) {
  const Place along = field == kElectric ? kMid : kNode;
  Staggering place{other(along), other(along), other(along)};
  place[i] = place[j] = along;
  return place;
}

constexpr Staggering staggering(const Sample& sample) {
  return staggering(sample.field, sample.component, sample.component);
}

/// The sample of a folded grid that holds one of the whole grid's, which is `sign` times it.
struct Holder {
  Sample sample;
  double sign = 1;
};

class YeeGrid {
 public:
  /// `whole` is null unless an axis is folded.
  YeeGrid(std::array<GridAxis, 3> axes, const RealVector& pml_clearance,
          std::shared_ptr<const YeeGrid> whole = nullptr);

  YeeGrid with_pml_cells(Axis axis, int count) const;

  /// See `GridAxis::folded`.
  YeeGrid folded(Axis axis, Parity parity) const;
  bool is_folded() const { return whole_ != nullptr; }
  /// The grid that this is a half, a quarter or an eighth of, or else itself.
  const YeeGrid& whole() const { return whole_ ? *whole_ : *this; }
  /// How many times it goes into that.
  int copies() const;
  Holder holder(const Sample& of_whole) const;

  const GridAxis& operator[](Axis axis) const { return axes_[axis]; }

  /// The number of axes that are not uniform.
  int dimensions() const;
  std::vector<Axis> axes_with_pml() const;
  /// See `clearance_of_pml`.
  double pml_clearance(Axis axis) const { return pml_clearance_[axis]; }
  /// With the PML. A double, since a scene may ask for more than an integer holds.
  double cell_count() const;

  Lattice lattice(const Staggering& place) const;
  Lattice cells() const { return lattice({kMid, kMid, kMid}); }
  Lattice nodes() const { return lattice({kNode, kNode, kNode}); }
  /// Its indices are those of the field's stacked vector.
  const Lattice& component(Field field, Axis axis) const { return components_[field][axis]; }
  Index index(const Sample& sample) const {
    return component(sample.field, sample.component).index(sample.point);
  }
  /// The inverse of that.
  Sample sample(Field field, Index index) const;
  Index size(Field field) const;

  RealVector position(const Staggering& place, const GridPoint& point) const;
  /// Calls `visit(cell)` for the cells outside the PML.
  template <class Visit>
  void for_each_range_cell(Visit&& visit) const {
    for_each_point(end_nodes(0), end_nodes(1), visit);
  }
  GridPoint end_nodes(Side side) const;

 private:
  std::array<GridAxis, 3> axes_;
  RealVector pml_clearance_;
  std::array<std::array<Lattice, 3>, 2> components_;
  std::shared_ptr<const YeeGrid> whole_;
};

}  // namespace afdfd
