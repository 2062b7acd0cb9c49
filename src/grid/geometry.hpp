#pragma once

#include <map>

#include "grid/conductors.hpp"
#include "grid/curved_metals.hpp"

namespace afdfd {

/// A scene's objects, placed on a grid.
struct Geometry {
  Geometry(const Scene& scene, const YeeGrid& grid, Warnings& warnings,
           double longest_edge = kLongestFittedEdge);

  /// For each material with a clamp, the number of cells in the range where it changes a tensor.
  std::map<std::string, Index> clamped_cells() const;

  const YeeGrid& grid;
  const std::vector<Body> bodies;
  const Conductors conductors;
  const CurvedMetals metals;
};

}  // namespace afdfd
