#include "fdfd/stiff_edges.hpp"

#include "core/constants.hpp"

namespace afdfd {

std::vector<StiffEdge> stiff_edges(const Discretization& discretization, const PlacedTensor& epsilon,
                                   const MaxwellOperator& matrix, const UniaxialLayers& layers) {
  constexpr double kLeastContrast = 10;
  const YeeGrid& grid = discretization.grid();
  const double k0 = vacuum_wavenumber(discretization.media().frequency);
  std::vector<StiffEdge> edges;
  for (const Axis a : kAxes) {
    if (!matrix.components()[kElectric][a]) continue;
    const Lattice& lattice = matrix.lattice(kElectric, a);
    lattice.for_each([&](const GridPoint& p, Index n) {
      const Complex own = epsilon.elements[a][a][n - lattice.offset];
      const Complex layer = layers.element(kElectric, a)[p[layers.normal]];
      if (std::norm(own) < kLeastContrast * kLeastContrast * std::norm(layer)) return;
      double curls = 0;
      for (const Axis b : axes_across(a)) {
        if (!grid[b].is_uniform()) curls += 2 / std::pow(k0 * grid[b].extent(kNode, p[b]).width(), 2);
      }
      if (std::abs(own) > curls && std::abs(own - curls) > curls / 2)
        edges.push_back({n, own / (matrix.tensor_entry({kElectric, a, p}) * (curls - own))});
    });
  }
  return edges;
}

}  // namespace afdfd
