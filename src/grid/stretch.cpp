#include "grid/stretch.hpp"

#include <algorithm>

namespace afdfd {
namespace {

/// s = 1 + peak u² exp(growth (u - 1)), for u from 0 to 1 across the layer. The constants minimise the
/// discrete reflection over 8 to 20 cells, bands up to 30 : 1, and 20 to 3000 cells per wavelength.
class PmlProfile {
 public:
  PmlProfile(int cells, double step, const WaveBand& band) {
    const double breadth = band.highest / band.lowest;
    // Beyond 40 cells the reflection is below the solver's residual, and more depth would only add round-off.
    const double rated_cells = std::min(cells, 40);
    // Each decade between the step and the slowest wave needs its own cells.
    growth_ = std::max(0.0, 0.61 + 0.34 * std::log(breadth) - 0.25 * std::log(band.highest * step) +
                                2.58 * std::log(rated_cells / 8));
    const double nepers = 0.81 * std::pow(rated_cells, 0.88) * std::pow(breadth, -0.175);
    double depth = 0;
    for (int n = 0; n < cells; ++n) depth += step * shape((n + 0.5) / cells);
    // The real part hastens the decay of evanescent waves.
    peak_ = Complex(0.69, -1) * nepers / (band.lowest * depth);
  }

  Complex operator()(double u) const { return 1.0 + peak_ * shape(u); }

 private:
  double shape(double u) const { return u * u * std::exp(growth_ * (u - 1)); }

  double growth_;
  Complex peak_;
};

}  // namespace

Stretch::Stretch(const YeeGrid& grid) {
  for (const Axis a : kAxes) {
    for (const Place place : {kNode, kMid}) {
      for (int n = 0; n < grid[a].count(place); ++n)
        factors_[a][place].emplace_back(grid[a].relative_width(place, n));
    }
  }
}

void Stretch::add_pml(const YeeGrid& grid, Axis axis, Side side, const WaveBand& band, const Spacer& spacer) {
  const int absorbing = grid[axis].pml_cells(side) - spacer.cells;
  const auto widening = [&](int depth) { return std::pow(spacer.growth, std::min(depth, spacer.cells) - 1); };
  const PmlProfile profile(absorbing, grid[axis].width(grid[axis].end_cell(side)) * widening(spacer.cells),
                           band);
  const auto absorption = [&](double depth) {
    return profile(std::max(0.0, depth - spacer.cells) / absorbing);
  };
  const int outward = side == 0 ? -1 : 1;
  for (int depth = 1; depth <= grid[axis].pml_cells(side); ++depth) {
    factors_[axis][kNode][grid[axis].end_node(side) + outward * depth] *=
        (widening(depth) + widening(depth + 1)) / 2 * absorption(depth);
    factors_[axis][kMid][grid[axis].end_cell(side) + outward * depth] *=
        widening(depth) * absorption(depth - 0.5);
  }
}

void Stretch::transform(std::vector<Complex>& element, const Lattice& lattice, Axis i, Axis j) const {
  std::array<std::vector<Complex>, 3> factor;
  for (const Axis a : kAxes) {
    factor[a] = factors_[a][lattice.place[a]];
    for (Complex& s : factor[a]) s /= (a == i ? s : 1.0) * (a == j ? s : 1.0);
  }
  lattice.for_each([&](const GridPoint& p, Index n) {
    element[n] *= factor[0][p[0]] * factor[1][p[1]] * factor[2][p[2]];
  });
}

}  // namespace afdfd
