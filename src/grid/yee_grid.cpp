#include "grid/yee_grid.hpp"

#include <algorithm>

namespace afdfd {

YeeGrid::YeeGrid(std::array<GridAxis, 3> axes, const RealVector& pml_clearance,
                 std::shared_ptr<const YeeGrid> whole)
    : axes_(std::move(axes)), pml_clearance_(pml_clearance), whole_(std::move(whole)) {
  constexpr double kMostIndexed = 1e17;  // a larger grid is only ever refused
  for (const Field field : kFields) {
    Index offset = 0;
    for (const Axis a : kAxes) {
      Lattice& samples = components_[field][a] = lattice(staggering(field, a, a));
      samples.offset = offset;
      if (cell_count() < kMostIndexed) offset += samples.count();
    }
  }
}

YeeGrid YeeGrid::with_pml_cells(Axis axis, int count) const {
  std::array<GridAxis, 3> axes = axes_;
  axes[axis].set_pml_cells(count);
  if (!whole_) return {std::move(axes), pml_clearance_};
  const std::array whole{axes[0].whole(), axes[1].whole(), axes[2].whole()};
  return {std::move(axes), pml_clearance_, std::make_shared<const YeeGrid>(whole, pml_clearance_)};
}

YeeGrid YeeGrid::folded(Axis axis, Parity parity) const {
  std::array<GridAxis, 3> axes = axes_;
  axes[axis] = axes[axis].folded(parity);
  return {std::move(axes), pml_clearance_, whole_ ? whole_ : std::make_shared<const YeeGrid>(*this)};
}

int YeeGrid::copies() const {
  return 1 << std::count_if(axes_.begin(), axes_.end(), [](const auto& a) { return a.is_folded(); });
}

Holder YeeGrid::holder(const Sample& of_whole) const {
  Holder found{of_whole};
  for (const Axis a : kAxes) {
    const Tap tap = axes_[a].holder(staggering(of_whole)[a], of_whole.point[a]);
    found.sample.point[a] = tap.index;
    found.sign *= tap.weight.real();
  }
  return found;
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

Index YeeGrid::size(Field field) const {
  const Lattice last = component(field, 2);
  return last.offset + last.count();
}

Sample YeeGrid::sample(Field field, Index index) const {
  Sample found{field, 2};
  while (index < component(field, found.component).offset) --found.component;
  const Lattice& samples = component(field, found.component);
  index -= samples.offset;
  for (const Axis a : {2, 1, 0}) {
    found.point[a] = static_cast<int>(index % samples.size[a]);
    index /= samples.size[a];
  }
  return found;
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
