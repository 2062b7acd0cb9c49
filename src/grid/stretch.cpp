#include "grid/stretch.hpp"

#include <algorithm>

namespace afdfd {

// The constants minimise the discrete reflection over 8 to 20 cells, bands up to 30 : 1, and 20 to 3000 cells
// per wavelength.
PmlProfile::PmlProfile(const GridAxis& axis, Side side, const WaveBand& band, const Spacer& spacer)
    : spacer_(spacer), cells_(axis.pml_cells(side) - spacer.cells) {
  const double step = axis.width(axis.end_cell(side)) * widening(spacer.cells);
  const double breadth = band.highest / band.lowest;
  // Beyond 40 cells the reflection is below the solver's residual, and more depth would only add round-off.
  const double rated_cells = std::min(cells_, 40);
  // Each decade between the step and the slowest wave needs its own cells.
  growth_ = std::max(0.0, 0.61 + 0.34 * std::log(breadth) - 0.25 * std::log(band.highest * step) +
                              2.58 * std::log(rated_cells / 8));
  const double nepers = 0.81 * std::pow(rated_cells, 0.88) * std::pow(breadth, -0.175);
  double depth = 0;
  for (int n = 0; n < cells_; ++n) depth += step * shape((n + 0.5) / cells_);
  // The real part hastens the decay of evanescent waves.
  peak_ = Complex(0.69, -1) * nepers / (band.lowest * depth);
}

Stretch::Stretch(const YeeGrid& grid) {
  for (const Axis a : kAxes) {
    for (const Place place : {kNode, kMid}) {
      for (int n = 0; n < grid[a].count(place); ++n)
        factors_[a][place].emplace_back(grid[a].relative_width(place, n));
    }
  }
}

void Stretch::add_pml(const YeeGrid& grid, Axis axis, Side side, const PmlProfile& profile) {
  const int outward = side == 0 ? -1 : 1;
  for (int depth = 1; depth <= grid[axis].pml_cells(side); ++depth) {
    factors_[axis][kNode][grid[axis].end_node(side) + outward * depth] *=
        (profile.widening(depth) + profile.widening(depth + 1)) / 2 * profile.absorption(depth);
    factors_[axis][kMid][grid[axis].end_cell(side) + outward * depth] *=
        profile.widening(depth) * profile.absorption(depth - 0.5);
  }
}

std::array<std::vector<Complex>, 3> Stretch::factors_of(const Staggering& place, Axis i, Axis j) const {
  std::array<std::vector<Complex>, 3> factor;
  for (const Axis a : kAxes) {
    factor[a] = factors_[a][place[a]];
    if (a != i && a != j) continue;
    for (Complex& s : factor[a]) s = i == j ? std::conj(s) / std::norm(s) : 1;
  }
  return factor;
}

void Stretch::transform(std::vector<Complex>& element, const Lattice& lattice, Axis i, Axis j) const {
  const std::array<std::vector<Complex>, 3> factor = factors_of(lattice.place, i, j);
  lattice.for_each([&](const GridPoint& p, Index n) {
    element[n] *= factor[0][p[0]] * factor[1][p[1]] * factor[2][p[2]];
  });
}

}  // namespace afdfd
