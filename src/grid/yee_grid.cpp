#include "grid/yee_grid.hpp"

#include <algorithm>

namespace afdfd {

Staggering staggering(Field field, Axis i, Axis j) {
  const Place along = field == kElectric ? kMid : kNode;
  Staggering place{other(along), other(along), other(along)};
  place[i] = place[j] = along;
  return place;
}

int YeeGrid::dimensions() const {
  return static_cast<int>(
      std::count_if(axes_.begin(), axes_.end(), [](const auto& a) { return !a.is_uniform(); }));
}

std::vector<Axis> YeeGrid::axes_with_pml() const {
  std::vector<Axis> open;
  for (const Axis a : kAxes) {
    if (axes_[a].has_pml()) open.push_back(a);
  }
  return open;
}

double YeeGrid::cell_count() const { return 1.0 * axes_[0].cells() * axes_[1].cells() * axes_[2].cells(); }

Lattice YeeGrid::lattice(const Staggering& place) const {
  return {place, {axes_[0].count(place[0]), axes_[1].count(place[1]), axes_[2].count(place[2])}};
}

Lattice YeeGrid::component(Field field, Axis axis) const {
  Lattice result = lattice(staggering(field, axis, axis));
  for (Axis before = 0; before < axis; ++before)
    result.offset += lattice(staggering(field, before, before)).count();
  return result;
}

Index YeeGrid::size(Field field) const {
  const Lattice last = component(field, 2);
  return last.offset + last.count();
}

RealVector YeeGrid::position(const Staggering& place, const GridPoint& point) const {
  RealVector result;
  for (const Axis a : kAxes) result[a] = axes_[a].position(place[a], point[a]);
  return result;
}

GridPoint YeeGrid::end_nodes(Side side) const {
  return {axes_[0].end_node(side), axes_[1].end_node(side), axes_[2].end_node(side)};
}

}  // namespace afdfd
