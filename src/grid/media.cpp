#include "grid/media.hpp"

#include <algorithm>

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

Adjoining::Adjoining(const YeeGrid& grid, const Lattice& samples, const Staggering& cells) {
  for (const Axis a : kAxes) {
    const Place place = samples.place[a];
    for (int n = 0; n < samples.size[a]; ++n) {
      std::vector<Share>& shares = shares_[a].emplace_back();
      for (const Tap& tap : place == cells[a] ? Stencil{{n, 1}} : grid[a].neighbours(place, n, 0))
        shares.push_back({tap.index, tap.weight.real()});
    }
  }
}

bool Media::has_element(Field field, Axis i, Axis j) const {
  const std::vector<Tensor>& palette = tensors[field].palette;
  const std::vector<OwnAverage>& own = at_surfaces[field].at(staggering(field, i, j));
  return std::any_of(palette.begin(), palette.end(),
                     [&](const Tensor& tensor) { return tensor(i, j) != 0.0; }) ||
         std::any_of(own.begin(), own.end(), [&](const OwnAverage& a) { return a.tensor(i, j) != 0.0; });
}

std::vector<Complex> Media::placed_element(Field field, Axis i, Axis j) const {
  if (!has_element(field, i, j)) return {};
  const TensorField& cells = tensors[field];
  const Lattice lattice = grid.lattice(staggering(field, i, j));
  if (cells.palette.size() == 1 && !conductors.any())
    return std::vector(lattice.count(), cells.palette[0](i, j));

  const Adjoining adjoining(grid, lattice, cells.lattice.place);
  std::vector<Complex> values(lattice.count());
  lattice.for_each([&](const GridPoint& sample, Index n) {
    Complex sum;
    double total = 0;
    adjoining.for_each(sample, [&](const GridPoint& cell, double weight) {
      const Tensor* tensor = cells.at(cell);
      if (tensor == nullptr) return;
      sum += weight * (*tensor)(i, j);
      total += weight;
    });
    values[n] = total > 0 ? sum * (1 / total) : Complex(i == j ? 1 : 0);
  });
  for (const auto& [sample, tensor] : at_surfaces[field].at(lattice.place)) values[sample] = tensor(i, j);
  return values;
}

std::optional<Medium> Media::plain_medium(const GridPoint& cell) const {
  const Tensor* epsilon = tensors[kElectric].at(cell);
  const Tensor* mu = tensors[kMagnetic].at(cell);
  if (epsilon == nullptr || mu == nullptr || tensors[kElectric].is_averaged(cell)) return std::nullopt;
  bool plain = true;
  for_each_corner(grid, cell, [&](const GridPoint& node) {
    const Tensor* here = tensors[kMagnetic].at(node);
    plain = plain && here != nullptr && !tensors[kMagnetic].is_averaged(node) &&
            (here == mu || here->matches(*mu));
    if (!conductors.any()) return;
    for (const Axis a : kAxes) {
      GridPoint edge = node;
      edge[a] = cell[a];
      plain = plain && conductors.open(kElectric, grid.component(kElectric, a).index(edge)) == 1;
    }
  });
  return plain ? std::optional(Medium{*epsilon, *mu}) : std::nullopt;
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
