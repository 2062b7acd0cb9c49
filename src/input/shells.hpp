#pragma once

#include <optional>

#include "model/facets.hpp"

namespace afdfd {

/// A triangle, and the corner that one of its sides starts from.
using TriangleSide = std::array<int, 2>;

/// The triangle across a side.
struct Neighbour {
  int triangle = 0;
  /// Whether the two face the same way.
  bool agrees = true;
};

struct Shells {
  /// A side at which a surface turns out to have no inside.
  std::optional<TriangleSide> twist;
  /// As in `JoinedMesh`.
  std::optional<int> doubtful_cavity;
};

/// Turns each closed surface of a mesh to face outwards, or inwards if it is a cavity.
Shells orient_shells(Mesh& mesh, const std::vector<std::array<Neighbour, 3>>& neighbours);

}  // namespace afdfd
