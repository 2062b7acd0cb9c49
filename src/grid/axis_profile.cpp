#include "grid/axis_profile.hpp"

#include <algorithm>

#include "core/constants.hpp"

namespace afdfd {
namespace {

/// Solves dφ/dx = -jKφ by central differences, on nodes and mids in turn, from a pure wave at one end.
std::vector<Complex> march(const GridAxis& axis, Complex difference, Side from) {
  const auto x = [&](int half) { return axis.position(half % 2 == 0 ? kNode : kMid, half / 2); };
  const int last = 2 * axis.cells();
  const int step = from == 0 ? 1 : -1;
  const double widest =
      std::max(1.5 / std::abs(difference), 1.01 * axis.width(axis.end_cell(entry_side(difference))));
  std::vector<Complex> wave(last + 1);
  int n = from * last;
  wave[n] = 1;
  wave[n + step] = std::exp(-kJ * axis.wavenumber_in(axis.end_cell(from), difference) * (x(n + step) - x(n)));
  for (n += step; n > 0 && n < last; n += step) {
    const double span = x(n + step) - x(n - step);
    // The cells in a rarer medium may be too wide for this wave, which never gets there.
    wave[n + step] = std::abs(span) < widest ? wave[n - step] - kJ * difference * span * wave[n]
                                             : wave[n] * std::exp(-kJ * difference * (x(n + step) - x(n)));
  }
  return wave;
}

}  // namespace

RealVector phase_anchor(const YeeGrid& grid, const RealVector& point) {
  RealVector anchor;
  for (const Axis a : kAxes) anchor[a] = std::clamp(point[a], grid[a].range().low, grid[a].range().high);
  return anchor;
}

AxisProfile axis_profile(const GridAxis& axis, Complex difference, double bloch, double anchor) {
  const Side entry = entry_side(difference);
  const int cell = axis.end_cell(entry);
  const Complex k = axis.has_bloch_phase() ? bloch : axis.wavenumber_in(cell, difference);
  std::vector<Complex> marched;
  Complex scale;
  if (axis.is_graded() && !axis.is_periodic() && k != 0.0) {
    // Marching is stable only in the direction in which the wave does not decay.
    marched = march(axis, difference, (k * k).imag() < 0 ? 1 - entry : entry);
    const int node = axis.end_node(entry);
    scale = std::exp(-kJ * axis.phase(cell, difference, anchor, axis.position(kNode, node))) /
            marched[2 * Index{node}];
  }
  AxisProfile values;
  for (const Place place : {kNode, kMid}) {
    for (int n = 0; n < axis.count(place); ++n) {
      values[place].push_back(marched.empty() ? std::exp(-kJ * k * (axis.position(place, n) - anchor))
                                              : scale * marched[2 * n + place]);
    }
  }
  return values;
}

}  // namespace afdfd
