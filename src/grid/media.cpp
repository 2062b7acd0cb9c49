#include "grid/media.hpp"

namespace afdfd {
namespace {

/// The corners of a cell, with each coordinate low or high.
template <class Visit>
void for_each_corner(const YeeGrid& grid, const GridPoint& cell, Visit&& visit) {
  for_each_point({}, {2, 2, 2}, [&](const GridPoint& side) {
    GridPoint node;
    for (const Axis a : kAxes) node[a] = grid[a].image(kNode, cell[a] + side[a], 0).index;
    visit(node);
  });
}

}  // namespace

std::optional<Medium> Media::plain_medium(const GridPoint& point) const {
  const CellTensor epsilon = cell(kElectric, point);
  const Tensor* mu = cell(kMagnetic, point).tensor;
  if (epsilon.tensor == nullptr || mu == nullptr || epsilon.is_average) return std::nullopt;
  bool plain = true;
  for_each_corner(grid, point, [&](const GridPoint& node) {
    const auto [here, is_average] = cell(kMagnetic, node);
    plain = plain && here != nullptr && !is_average && (here == mu || here->matches(*mu));
    if (!conductors.any()) return;
    for (const Axis a : kAxes) {
      GridPoint edge = node;
      edge[a] = point[a];
      plain = plain && conductors.open(kElectric, grid.component(kElectric, a).index(edge)) == 1;
    }
  });
  return plain ? std::optional(Medium{*epsilon.tensor, *mu}) : std::nullopt;
}

std::optional<Medium> Media::plain_layer(Axis normal, int index) const {
  GridPoint low = grid.end_nodes(0);
  GridPoint high = grid.end_nodes(1);
  low[normal] = index;
  high[normal] = index + 1;
  std::optional<Medium> medium = plain_medium(low);
  for_each_point(low, high, [&](const GridPoint& cell) {
    if (!medium) return;
    const std::optional<Medium> here = plain_medium(cell);
    if (!here || !here->matches(*medium)) medium.reset();
  });
  return medium;
}

}  // namespace afdfd
