#include "grid/conductor_gains.hpp"

#include <algorithm>

namespace afdfd {
namespace {

/// This costs 40% of the time step, and leaves nearly all faces as they are.
constexpr double kMostRatio = 1 / 0.36;

std::array<Index, 4> edges_around(const YeeGrid& grid, Axis normal, const GridPoint& face) {
  std::array<Index, 4> edges{};
  auto* next = edges.begin();
  for (const Axis along : axes_across(normal)) {
    const Axis across = 3 - normal - along;
    for (const Side side : kSides) {
      GridPoint edge = face;
      edge[across] = grid[across].image(kNode, face[across] + side, 0).index;
      *next++ = grid.index({kElectric, along, edge});
    }
  }
  return edges;
}

}  // namespace

// A corner cut off a face gets a larger area, which is an error of the order of that area. A sliver along one
// edge keeps its area, and the edge gets more mass; the field there is nearly zero, so that matters even
// less.
ConductorGains::ConductorGains(const Geometry& geometry) {
  const Conductors& conductors = geometry.conductors;
  const YeeGrid& grid = geometry.grid;
  if (!conductors.any()) return;
  std::vector<double>& edge_squares = gains_[kElectric];
  for (Index edge = 0; edge < grid.size(kElectric); ++edge)
    edge_squares.push_back(conductors.open(kElectric, edge));
  gains_[kMagnetic].assign(grid.size(kMagnetic), 1);

  for (const Axis normal : kAxes) {
    grid.component(kMagnetic, normal).for_each([&](const GridPoint& p, Index face) {
      double area = conductors.open(kMagnetic, face);
      if (area == 0 || area == 1) return;  // a closed face has no curl
      std::array<Index, 4> edges = edges_around(grid, normal, p);
      const auto open = [&](Index edge) { return conductors.open(kElectric, edge); };
      std::sort(edges.begin(), edges.end(), [&](Index a, Index b) { return open(a) > open(b); });
      // Along a uniform axis, two of the four are the same edge.
      area = std::max(area, open(edges[edges[1] == edges[0] ? 2 : 1]) / kMostRatio);
      gains_[kMagnetic][face] = 1 / std::sqrt(area);
      edge_squares[edges[0]] = std::min(edge_squares[edges[0]], kMostRatio * area);
      worst_ratio_ = std::max(worst_ratio_, std::min(kMostRatio, open(edges[0]) / area));
    });
  }
  for (double& square : edge_squares) square = std::sqrt(square);
}

}  // namespace afdfd
