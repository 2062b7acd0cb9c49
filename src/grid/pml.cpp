#include "grid/pml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/constants.hpp"
#include "core/eigensystem.hpp"
#include "core/text.hpp"
#include "grid/backward_waves.hpp"
#include "grid/lazy_media.hpp"

namespace afdfd {
namespace {

/// The cosine of the most grazing wave that a PML is scaled to.
constexpr double kLeastCosine = 0.003;
/// The cosine allowed for where the directions of the waves are not known.
constexpr double kUnknownCosine = 0.25;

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

/// With enough loss the index is negative though only one of ε and μ is, and then the PML's imaginary stretch
/// undoes what the loss and its real stretch do.
bool has_lossy_negative_index(const Medium& medium) {
  constexpr double kMostRadiansPerNeper = 0.45;
  return std::any_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
    const auto across = axes_across(a);
    return std::any_of(across.begin(), across.end(), [&](Axis b) {
      const Complex epsilon = medium.epsilon(a, a);
      const Complex mu = medium.mu(b, b);
      const Complex root = std::sqrt(epsilon * mu);  // minus the index, if that is negative
      return epsilon.imag() <= 0 && mu.imag() <= 0 && root.imag() > 0 &&
             root.real() > kMostRadiansPerNeper * root.imag();
    });
  });
}

/// |n| of a medium in which waves only die away, but more slowly than they turn in vacuum, as in a metal just
/// below its plasma frequency.
std::optional<double> index_if_fading(const Medium& medium) {
  const auto fades = [](const Tensor& tensor) {
    const double least_loss = hermitian_eigenvalues((kJ * tensor).hermitian_part())[0];
    return hermitian_eigenvalues(tensor.hermitian_part())[2] <= std::max(0.0, least_loss);
  };
  const auto least = [](const Tensor& t) {
    return std::min({std::abs(t(0, 0)), std::abs(t(1, 1)), std::abs(t(2, 2))});
  };
  const double index = std::sqrt(least(medium.epsilon) * least(medium.mu));
  if (index >= 1 || index == 0 || fades(medium.epsilon) == fades(medium.mu)) return std::nullopt;
  return index;
}

/// The slowest decay along a normal, in such a medium.
double slowest_decay(const YeeGrid& grid, Axis normal, const RealVector& bloch, double k) {
  double square = k * k;
  for (const Axis a : axes_across(normal)) {
    const std::vector<double> squares = allowed_squares(grid[a], bloch[a], k);
    square += *std::min_element(squares.begin(), squares.end());
  }
  return std::sqrt(square);
}

/// The PML must end a field that dies away slowly too, or it would reflect and absorb it.
PmlProfile profile_at_side(const YeeGrid& grid, double frequency, Axis axis, Side side,
                           std::vector<Medium> media, const RealVector& bloch, Warnings& warnings) {
  const double k0 = vacuum_wavenumber(frequency);
  double fading = kInfinity;
  for (const Medium& medium : media) fading = std::min(fading, index_if_fading(medium).value_or(kInfinity));
  const auto fades = [](const Medium& medium) { return index_if_fading(medium).has_value(); };
  // In a crystal, a wave need not decay any faster for being oblique.
  const bool in_crystal = std::any_of(media.begin(), media.end(),
                                      [&](const Medium& one) { return !one.is_isotropic() && fades(one); });
  std::erase_if(media, fades);
  const double oblique = std::isinf(fading) ? fading : slowest_decay(grid.whole(), axis, bloch, fading * k0);
  const double decay = (in_crystal ? fading * k0 : oblique) * corner_cosine(grid.whole(), axis);
  if (media.empty() && std::isfinite(fading)) {
    return {grid[axis],
            side,
            {decay, oblique},
            spacer_at_side(grid, axis, side, 2 * kPi / (fading * k0), warnings)};
  }
  const IndexRange index(media);
  WaveBand band = waves_at_side(grid, frequency, axis, side, index, bloch, warnings);
  band.lowest = std::min(band.lowest, std::max(decay, kLeastCosine * index.highest * k0));
  return {grid[axis], side, band, spacer_at_side(grid, axis, side, 2 * kPi / (index.highest * k0), warnings)};
}

}  // namespace

std::string pml_name(Axis axis, Side side) {
  return fmt::format("the {} {} PML", side == 0 ? "low" : "high", axis_name(axis));
}

std::vector<Medium> media_at_side(const Media& media, Axis axis, Side side) {
  GridPoint low = media.grid.end_nodes(0);
  GridPoint high = media.grid.end_nodes(1);
  low[axis] = side == 0 ? 0 : media.grid[axis].cells() - 1;
  high[axis] = low[axis] + 1;

  std::vector<Medium> found;
  std::set<std::pair<const Tensor*, const Tensor*>> seen;
  for_each_point(low, high, [&](const GridPoint& cell) {
    GridPoint node = cell;
    node[axis] += side;
    const CellTensor epsilon = media.cell(kElectric, cell);
    const CellTensor mu = media.cell(kMagnetic, node);
    // The average of a metal and a dielectric would look hyperbolic.
    if (epsilon.tensor == nullptr || mu.tensor == nullptr || epsilon.is_average || mu.is_average) return;
    if (seen.insert({epsilon.tensor, mu.tensor}).second) found.push_back({*epsilon.tensor, *mu.tensor});
  });
  return found;
}

std::vector<Medium> media_over_band(const Geometry& geometry, Axis axis, Side side, const Interval& band) {
  std::vector<Medium> all;
  for (const double frequency : std::set{band.low, band.high}) {
    const std::vector<Medium> media = media_at_side(LazyMedia(geometry, frequency, frequency), axis, side);
    all.insert(all.end(), media.begin(), media.end());
  }
  return all;
}

IndexRange::IndexRange(const std::vector<Medium>& media) : lowest(kInfinity) {
  for (const auto& [epsilon, mu] : media) {
    const RealVector e = hermitian_eigenvalues(epsilon.hermitian_part());
    const RealVector m = hermitian_eigenvalues(mu.hermitian_part());
    const bool opaque = (e[2] <= 0 && m[0] >= 0) || (m[2] <= 0 && e[0] >= 0);
    if (opaque) continue;
    has_backward_waves = has_backward_waves || e[0] < 0 || m[0] < 0;
    const auto [least_e, most_e] = std::minmax({std::abs(e[0]), std::abs(e[1]), std::abs(e[2])});
    const auto [least_m, most_m] = std::minmax({std::abs(m[0]), std::abs(m[1]), std::abs(m[2])});
    lowest = std::min(lowest, std::sqrt(least_e * least_m));
    highest = std::max(highest, std::sqrt(most_e * most_m));
  }
  if (highest == 0) lowest = highest = 1;
}

WaveBand waves_at_side(const YeeGrid& grid, double frequency, Axis axis, Side side, const IndexRange& index,
                       const RealVector& bloch, Warnings& warnings) {
  const double k0 = vacuum_wavenumber(frequency);
  WaveBand band = band_of_orders(grid.whole(), axis, bloch, index.lowest * k0);
  const double least = kLeastCosine * index.highest * k0;
  const bool one_index = index.highest <= index.lowest * (1 + 1e-9);
  if (one_index && band.lowest < least) {
    warnings.add("grazing " + pml_name(axis, side),
                 fmt::format("at {} a wave meets {} at a grazing angle, where absorption is poor",
                             format_frequency(frequency), pml_name(axis, side)));
  }
  band.lowest *= corner_cosine(grid.whole(), axis);
  if (!one_index) band = {std::min(band.lowest, kUnknownCosine * index.lowest * k0), index.highest * k0};
  band.lowest = std::max(least, band.lowest);
  band.highest = std::max(band.highest, band.lowest);
  return band;
}

Spacer spacer_at_side(const YeeGrid& grid, Axis axis, Side side, double wavelength, Warnings& warnings) {
  constexpr int kEnoughToAbsorb = 10;
  const int cells = grid[axis].pml_cells(side);
  const Spacer spacer =
      design_spacer(grid.pml_clearance(axis), grid[axis].width(grid[axis].end_cell(side)), wavelength,
                    grid.dimensions(), std::max(cells / 2, cells - kEnoughToAbsorb));
  if (!spacer.is_enough) {
    warnings.add(
        "the PML is too thin for a source or object this near to it, so powers and cross sections may be far "
        "off; widen the range, or raise or leave out 'pml_cells'");
  }
  return spacer;
}

Stretch design_stretch(const Media& media, const RealVector& bloch, Warnings& warnings) {
  const YeeGrid& grid = media.grid;
  Stretch stretch(grid);
  std::array<bool, 3> sideways{};
  for (const Axis a : kAxes) sideways[a] = grid.whole()[a].cells() > 1 || bloch[a] != 0;
  for (const Axis a : kAxes) {
    for (const Side side : kSides) {
      if (!grid[a].is(side, Boundary::pml)) continue;
      const std::vector<Medium> there = media_at_side(media, a, side);
      if ((IndexRange(there).has_backward_waves && !has_only_cut_off_waves(there, a, sideways)) ||
          std::any_of(there.begin(), there.end(), has_lossy_negative_index)) {
        warnings.add(
            fmt::format("a hyperbolic or negative-index medium runs into {}, which cannot absorb backward "
                        "waves, so results may be wrong; end the medium inside the domain",
                        pml_name(a, side)));
      }
      stretch.add_pml(grid, a, side, profile_at_side(grid, media.frequency, a, side, there, bloch, warnings));
    }
  }
  return stretch;
}

}  // namespace afdfd
