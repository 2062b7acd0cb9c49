#include "grid/placement.hpp"

#include <algorithm>

namespace afdfd {

std::vector<Complex> placed_element(const Media& media, Field field, Axis i, Axis j) {
  const TensorField& tensors = media.tensors[field];
  const auto is_zero = [&](const Tensor& tensor) { return tensor(i, j) == 0.0; };
  if (std::all_of(tensors.palette.begin(), tensors.palette.end(), is_zero)) return {};

  const Lattice lattice = media.grid.lattice(staggering(field, i, j));
  std::array<std::vector<Stencil>, 3> adjoining;
  for (const Axis a : kAxes) {
    for (int n = 0; n < lattice.size[a]; ++n) {
      adjoining[a].push_back(a == i || a == j ? Stencil{{n, 1}}
                                              : media.grid[a].neighbours(lattice.place[a], n, 0));
    }
  }

  std::vector<Complex> values(lattice.count());
  lattice.for_each([&](const GridPoint& p, Index n) {
    double total = 0;
    for_each_tap(adjoining[0][p[0]], adjoining[1][p[1]], adjoining[2][p[2]],
                 [&](const GridPoint& cell, Complex weight) {
                   const Tensor* tensor = tensors.at(cell);
                   if (tensor == nullptr) return;
                   values[n] += weight.real() * (*tensor)(i, j);
                   total += weight.real();
                 });
    values[n] = total > 0 ? values[n] / total : Complex(i == j ? 1 : 0);
  });
  return values;
}

}  // namespace afdfd
