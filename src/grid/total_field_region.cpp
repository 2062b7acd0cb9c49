#include "grid/total_field_region.hpp"

#include <algorithm>

#include "grid/axis_profile.hpp"

namespace afdfd {

TotalFieldRegion::TotalFieldRegion(const PlaneWave& wave, const YeeGrid& grid)
    : grid_(&grid), shape_(wave.total_field.get()) {
  const std::vector<Axis> open = grid.axes_with_pml();
  for (const Axis a : open) {
    for (const Side side : kSides) {
      ends_at_side_[a][side] =
          grid[a].is(side, Boundary::pml) && (open.size() > 1 || side == entry_side(wave.direction[a]));
      // The incident wave is no solution in the PML, so a surface that the scene gives must not pass through
      // it.
      if (shape_ != nullptr && open.size() == 1 && side != entry_side(wave.direction[a]) &&
          grid[a].is(side, Boundary::pml)) {
        const Interval bounds = shape_->bounds()[a];
        ends_at_side_[a][side] =
            side == 0 ? bounds.low > grid[a].range().low : bounds.high < grid[a].range().high;
      }
    }
  }
}

bool TotalFieldRegion::contains(const Staggering& place, const GridPoint& point) const {
  for (const Axis a : kAxes) {
    const int half_cells = 2 * point[a] + (place[a] == kMid ? 1 : 0);
    if (ends_at_side_[a][0] && half_cells <= 2 * (*grid_)[a].end_node(0)) return false;
    if (ends_at_side_[a][1] && half_cells >= 2 * (*grid_)[a].end_node(1)) return false;
  }
  if (shape_ == nullptr) return true;
  RealVector position = grid_->position(place, point);
  for (const Axis a : kAxes) {
    const GridAxis& axis = (*grid_)[a];
    if (axis.is_uniform()) continue;
    position[a] =
        std::clamp(position[a], axis.range().low + axis.tolerance(), axis.range().high - axis.tolerance());
  }
  return shape_->contains(position);
}

bool TotalFieldRegion::may_end_at(Axis axis, int node) const {
  return shape_ != nullptr || std::any_of(kSides.begin(), kSides.end(), [&](Side side) {
           return ends_at_side_[axis][side] && node == (*grid_)[axis].end_node(side);
         });
}

bool TotalFieldRegion::contains_cell(const GridPoint& cell) const {
  for (const Axis a : kAxes) {
    for (const Side side : kSides) {
      if (ends_at_side_[a][side] && cell[a] == (*grid_)[a].end_cell(side)) return false;
    }
  }
  if (shape_ == nullptr) return true;
  bool all = true;
  for_each_point(cell, {cell[0] + 2, cell[1] + 2, cell[2] + 2}, [&](const GridPoint& node) {
    all = all && contains({kNode, kNode, kNode}, node);
  });
  return all;
}

}  // namespace afdfd
