#include "fdtd/boundaries.hpp"

#include "core/constants.hpp"
#include "grid/pml.hpp"

namespace afdfd {
namespace {

/// α over the lowest ω. It lets static fields stay in the PML without drifting.
constexpr double kShift = 0.02;

/// Calls `visit(place, index, depth in cells)` for the samples beyond one end of the range.
template <class Visit>
void for_each_depth(const GridAxis& axis, Side side, Visit&& visit) {
  const int outward = side == 0 ? -1 : 1;
  for (int depth = 1; depth <= axis.pml_cells(side); ++depth) {
    visit(kMid, axis.end_cell(side) + outward * depth, depth - 0.5);
    visit(kNode, axis.end_node(side) + outward * depth, depth);
  }
}

/// A node's control volume lies half in each of its cells.
template <class Profile>
double widening_at(const Profile& profile, double depth) {
  return (profile.widening(static_cast<int>(std::ceil(depth))) +
          profile.widening(static_cast<int>(depth) + 1)) /
         2;
}

}  // namespace

Boundaries::Boundaries(const YeeGrid& grid) {
  for (const Axis a : kAxes) {
    for (const Place place : {kNode, kMid}) {
      const auto count = static_cast<std::size_t>(grid[a].count(place));
      Ruler& ruler =
          rulers[a][place] = {{}, std::vector(count, 1.0), std::vector(count, 0.0), std::vector(count, 0.0)};
      for (int n = 0; n < grid[a].count(place); ++n)
        ruler.width.push_back(grid[a].relative_width(place, n) * grid[a].step());
    }
  }
}

void Boundaries::add_pml(const YeeGrid& grid, Axis axis, Side side, const PmlProfile& profile, double hertz) {
  for_each_depth(grid[axis], side, [&](Place place, int n, double depth) {
    Ruler& ruler = rulers[axis][place];
    ruler.width[n] *= widening_at(profile, depth);
    ruler.kappa[n] = profile.absorption(depth).real();
    ruler.sigma[n] = -2 * kPi * hertz * profile.absorption(depth).imag();
  });
}

void Boundaries::add_absorber(const YeeGrid& grid, Axis axis, Side side, const Absorber& absorber) {
  for_each_depth(grid[axis], side, [&](Place place, int n, double depth) {
    rulers[axis][place].width[n] *= widening_at(absorber, depth);
    rulers[axis][place].damping[n] = absorber.damping(depth);
  });
}

Boundaries design_boundaries(const Geometry& geometry, const Absorbers& absorbers,
                             const std::vector<double>& frequencies, double highest, const RealVector& bloch,
                             Warnings& warnings) {
  const YeeGrid& grid = geometry.grid;
  Boundaries boundaries(grid);
  if (grid.dimensions() > 1) boundaries.alpha = kShift * 2 * kPi * frequencies.front();
  for (const Axis a : kAxes) {
    for (const Side side : kSides) {
      if (absorbers[a][side]) boundaries.add_absorber(grid, a, side, *absorbers[a][side]);
      if (absorbers[a][side] || !grid[a].is(side, Boundary::pml)) continue;

      const IndexRange index(media_over_band(geometry, a, side, {frequencies.front(), frequencies.back()}));
      WaveBand band{kInfinity, 0};
      for (const double frequency : frequencies) {
        // The loss in the stretch falls as 1/ω, so a wave is absorbed like one at `highest` with the same
        // angle.
        const WaveBand own = waves_at_side(grid, frequency, a, side, index, bloch, warnings);
        band = {std::min(band.lowest, own.lowest * highest / frequency),
                std::max(band.highest, own.highest * highest / frequency)};
      }
      const double longest =
          kSpeedOfLight / std::max(frequencies.front(), frequencies.back() / kBandOfSpacer);
      const Spacer spacer = spacer_at_side(grid, a, side, longest / index.highest, warnings);
      boundaries.add_pml(grid, a, side, {grid[a], side, band, spacer}, highest);
    }
  }
  return boundaries;
}

}  // namespace afdfd
