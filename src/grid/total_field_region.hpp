#pragma once

#include "grid/yee_grid.hpp"

namespace afdfd {

/// Where the unknowns hold the total field. By default that is the range, less its surface on the sides where
/// the wave enters or passes by. If only one axis has a PML, the region runs on through the far side.
class TotalFieldRegion {
 public:
  TotalFieldRegion(const PlaneWave& wave, const YeeGrid& grid);

  bool contains(const Staggering& place, const GridPoint& point) const;
  bool contains(const Sample& sample) const { return contains(staggering(sample), sample.point); }
  /// False if the surface surely passes nowhere beside this node of an axis.
  bool may_end_at(Axis axis, int node) const;
  /// Whether all of a cell of the range, its surface included, lies in the region.
  bool contains_cell(const GridPoint& cell) const;

 private:
  const YeeGrid* grid_;
  const Shape* shape_;
  std::array<std::array<bool, 2>, 3> ends_at_side_{};
};

}  // namespace afdfd
