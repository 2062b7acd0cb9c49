#include "grid/geometry.hpp"

#include <algorithm>

#include "grid/filling.hpp"

namespace afdfd {
namespace {

/// In cells: how far beyond a periodic end a probe or dipole looks.
constexpr double kStencilReach = 3;

}  // namespace

Geometry::Geometry(const Scene& scene, const YeeGrid& grid, Warnings& warnings, double longest_edge)
    : grid(grid),
      bodies(place_bodies(scene, kStencilReach * RealVector(grid[0].step(), grid[1].step(), grid[2].step()))),
      conductors(scene, grid, bodies, warnings),
      metals(scene, grid, bodies, longest_edge) {}

std::map<std::string, Index> Geometry::clamped_cells() const {
  std::map<std::string, Index> counts;
  for (const Body& body : bodies) {
    if (body.material->has_clamp) counts[body.material->name] = 0;
  }
  if (counts.empty()) return counts;
  const Filling cells(grid, bodies, control_volumes(grid, grid.cells().place));
  grid.for_each_range_cell([&](const GridPoint& cell) {
    const Index n = cells.lattice().index(cell);
    const auto is_clamped = [&](const Share& share) {
      const Body& body = bodies[share.body];
      return body.material->has_clamp && body.material->at(share.centroid - body.shift).clamped;
    };
    const std::vector<Share> shares = cells.cut(n) != nullptr
                                          ? cells.cut(n)->shares
                                          : std::vector{Share{cells.body(n), 1, cells.centre(cell)}};
    const auto share = std::find_if(shares.begin(), shares.end(), is_clamped);
    if (share != shares.end()) counts[bodies[share->body].material->name] += grid.copies();
  });
  return counts;
}

}  // namespace afdfd
