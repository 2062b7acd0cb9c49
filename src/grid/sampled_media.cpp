#include "grid/sampled_media.hpp"

#include <algorithm>

namespace afdfd {

Adjoining::Adjoining(const YeeGrid& grid, const Lattice& samples, const Staggering& cells) {
  for (const Axis a : kAxes) {
    const Place place = samples.place[a];
    shares_[a].resize(samples.size[a]);
    for (int n = 0; n < samples.size[a]; ++n) {
      Shares& shares = shares_[a][n];
      if (place == cells[a]) {
        shares.items[shares.count++] = {n, 1};
        continue;
      }
      for (const Tap& tap : grid[a].neighbours(place, n, 0))
        shares.items.at(shares.count++) = {tap.index, tap.weight.real()};
    }
  }
}

bool SampledMedia::has_element(Field field, Axis i, Axis j) const {
  const std::vector<Tensor>& palette = tensors[field]->cells.palette;
  const std::vector<OwnAverage>& own = tensors[field]->at_surfaces.at(staggering(field, i, j));
  return std::any_of(palette.begin(), palette.end(),
                     [&](const Tensor& tensor) { return tensor(i, j) != 0.0; }) ||
         std::any_of(own.begin(), own.end(), [&](const OwnAverage& a) { return a.tensor(i, j) != 0.0; });
}

std::vector<Complex> SampledMedia::placed_element(Field field, Axis i, Axis j) const {
  if (!has_element(field, i, j)) return {};
  const TensorField& cells = tensors[field]->cells;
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
  for (const auto& [sample, tensor] : tensors[field]->at_surfaces.at(lattice.place))
    values[sample] = tensor(i, j);
  return values;
}

}  // namespace afdfd
