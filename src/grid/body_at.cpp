#include "grid/body_at.hpp"

#include <algorithm>

namespace afdfd {

std::vector<RealVector> points_around(const YeeGrid& grid, const RealVector& point) {
  constexpr std::array kAskew{0.1, 0.13, 0.17};
  GridPoint sides;
  for (const Axis a : kAxes) sides[a] = grid[a].is_uniform() ? 1 : 2;
  std::vector<RealVector> points;
  for_each_point({}, sides, [&](const GridPoint& side) {
    RealVector& beside = points.emplace_back(point);
    for (const Axis a : kAxes) {
      const GridAxis& axis = grid.whole()[a];
      if (axis.is_uniform()) continue;
      const double nudge = kAskew[a] * axis.tolerance();
      beside[a] += side[a] == 0 ? -nudge : nudge;
      if (!axis.is_periodic())
        beside[a] = std::clamp(beside[a], axis.range().low + nudge, axis.range().high - nudge);
    }
  });
  return points;
}

const Body& body_at(const YeeGrid& grid, const std::vector<Body>& bodies, const RealVector& point) {
  const Body* own = &top_body(bodies, point);  // only this can find a sheet
  const Body* earliest = &bodies.back();
  for (const RealVector& beside : points_around(grid, point)) {
    earliest = std::min(earliest, &top_body(bodies, beside));
    if (earliest <= own) return *own;
  }
  return *earliest;
}

}  // namespace afdfd
