#include "grid/pml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/constants.hpp"
#include "core/eigensystem.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

/// The cosine of the most grazing wave that a PML is scaled to.
constexpr double kLeastCosine = 0.003;
/// The cosine allowed for where the directions of the waves are not known.
constexpr double kUnknownCosine = 0.25;

/// The refractive indices of what lies against one side.
struct IndexRange {
  double lowest = kInfinity;
  double highest = 0;
  bool has_backward_waves = false;

  void include(const Tensor& epsilon, const Tensor& mu) {
    const RealVector e = hermitian_eigenvalues(epsilon.hermitian_part());
    const RealVector m = hermitian_eigenvalues(mu.hermitian_part());
    const bool opaque = (e[2] <= 0 && m[0] >= 0) || (m[2] <= 0 && e[0] >= 0);
    if (opaque) return;
    has_backward_waves = has_backward_waves || e[0] < 0 || m[0] < 0;
    const auto [least_e, most_e] = std::minmax({std::abs(e[0]), std::abs(e[1]), std::abs(e[2])});
    const auto [least_m, most_m] = std::minmax({std::abs(m[0]), std::abs(m[1]), std::abs(m[2])});
    lowest = std::min(lowest, std::sqrt(least_e * least_m));
    highest = std::max(highest, std::sqrt(most_e * most_m));
  }
};

IndexRange indices_at_side(const Media& media, Axis axis, Side side) {
  const GridAxis& along = media.grid[axis];
  GridPoint low = media.grid.end_nodes(0);
  GridPoint high = media.grid.end_nodes(1);
  low[axis] = side == 0 ? 0 : along.cells() - 1;
  high[axis] = low[axis] + 1;

  IndexRange range;
  std::set<std::pair<const Tensor*, const Tensor*>> seen;
  for_each_point(low, high, [&](const GridPoint& cell) {
    GridPoint node = cell;
    node[axis] += side;
    const Tensor* epsilon = media.tensors[kElectric].at(cell);
    const Tensor* mu = media.tensors[kMagnetic].at(node);
    // Only the media themselves count: the average of a metal and a dielectric looks hyperbolic.
    const bool averaged =
        media.tensors[kElectric].is_averaged(cell) || media.tensors[kMagnetic].is_averaged(node);
    if (epsilon != nullptr && mu != nullptr && !averaged && seen.emplace(epsilon, mu).second)
      range.include(*epsilon, *mu);
  });
  if (range.highest == 0) range.lowest = range.highest = 1;
  return range;
}

/// The squares of the wavenumbers, up to about `limit`, that the boundaries allow along an axis.
std::vector<double> allowed_squares(const GridAxis& axis, double bloch, double limit) {
  if (axis.is_uniform()) return {bloch * bloch};
  if (axis.has_pml()) return {0};
  const double spacing = (axis.is_periodic() ? 2 : 1) * kPi / axis.range().width();
  const bool unlike_walls = axis.is(0, Boundary::pec) != axis.is(1, Boundary::pec);
  const double first = unlike_walls ? spacing / 2 : bloch;
  const auto reach = static_cast<int>(std::min<double>(axis.cells(), 2 * limit / spacing + 2));
  std::vector<double> squares;
  for (int m = -reach; m <= reach; ++m)
    squares.push_back(std::pow(axis.difference_wavenumber(first + m * spacing), 2));
  return squares;
}

/// From the slowest order, propagating or not, to the fastest that propagates.
WaveBand band_of_orders(const YeeGrid& grid, Axis normal, const RealVector& bloch, double k) {
  const auto [u, v] = axes_across(normal);
  WaveBand band{kInfinity, 0};
  const std::vector<double> along_v = allowed_squares(grid[v], bloch[v], k);
  for (const double p : allowed_squares(grid[u], bloch[u], k)) {
    for (const double q : along_v) {
      const double normal_square = k * k - p - q;
      band.lowest = std::min(band.lowest, std::sqrt(std::abs(normal_square)));
      band.highest = std::max(band.highest, std::sqrt(std::max(normal_square, 0.0)));
    }
  }
  return band;
}

/// In a domain open along several axes, waves from near the middle reach a side's far corner at this cosine.
double corner_cosine(const YeeGrid& grid, Axis normal) {
  const std::vector<Axis> open = grid.axes_with_pml();
  double longest = 0;
  for (const Axis a : open) {
    if (a != normal) longest = std::max(longest, grid[a].range().width());
  }
  const double depth = grid[normal].range().width();
  return open.size() == 1 ? 1 : 0.5 * depth / std::hypot(depth, longest);
}

Spacer spacer_at_side(const YeeGrid& grid, Axis a, Side side, double wavelength, Warnings& warnings) {
  constexpr int kEnoughToAbsorb = 10;
  const int cells = grid[a].pml_cells(side);
  const Spacer spacer =
      design_spacer(grid.pml_clearance(a), grid[a].width(grid[a].end_cell(side)), wavelength,
                    grid.dimensions(), std::max(cells / 2, cells - kEnoughToAbsorb));
  if (!spacer.is_enough) {
    warnings.add(
        "the PML is too thin for a source or object this near to it, so powers and cross sections may be far "
        "off; widen the range, or raise or leave out 'pml_cells'");
  }
  return spacer;
}

}  // namespace

Stretch design_stretch(const Media& media, const RealVector& bloch, Warnings& warnings) {
  const YeeGrid& grid = media.grid;
  const double k0 = vacuum_wavenumber(media.frequency);
  Stretch stretch(grid);
  for (const Axis a : kAxes) {
    for (const Side side : kSides) {
      if (!grid[a].is(side, Boundary::pml)) continue;
      const std::string name = fmt::format("the {} {} PML", side == 0 ? "low" : "high", axis_name(a));
      const IndexRange index = indices_at_side(media, a, side);
      if (index.has_backward_waves) {
        warnings.add(
            fmt::format("a hyperbolic or negative-index medium runs into {}, which cannot absorb backward "
                        "waves, so results may be wrong; end the medium inside the domain",
                        name));
      }
      WaveBand band = band_of_orders(grid, a, bloch, index.lowest * k0);
      const double least = kLeastCosine * index.highest * k0;
      const bool one_index = index.highest <= index.lowest * (1 + 1e-9);
      if (one_index && band.lowest < least) {
        warnings.add("grazing " + name,
                     fmt::format("at {} a wave meets {} at a grazing angle, where absorption is poor",
                                 format_frequency(media.frequency), name));
      }
      band.lowest *= corner_cosine(grid, a);
      if (!one_index) band = {std::min(band.lowest, kUnknownCosine * index.lowest * k0), index.highest * k0};
      band.lowest = std::max(least, band.lowest);
      band.highest = std::max(band.highest, band.lowest);
      stretch.add_pml(grid, a, side, band,
                      spacer_at_side(grid, a, side, 2 * kPi / (index.highest * k0), warnings));
    }
  }
  return stretch;
}

}  // namespace afdfd
