#pragma once

#include "model/placement.hpp"
#include "model/solid.hpp"

namespace afdfd {

/// Corners in order, either way round, in a plane across an axis. None is the same as the next.
struct Polygon {
  Axis normal = 2;
  std::vector<RealVector> corners;

  /// The first two edges that cross or touch, each by the corner that it starts from.
  std::optional<std::array<int, 2>> find_contact() const;
  /// With each edge moved inwards. Empty if an edge would vanish before that, or pass through another.
  std::optional<Polygon> inset(double distance) const;
};

/// Joins each corner of the base to the same one of the top. If the two are in one plane, that must be placed
/// across one of the scene's axes.
SolidPointer make_prism(const Polygon& base, const Polygon& top, const Placement& placement);
SolidPointer make_endless_prism(const Polygon& base, const Placement& placement);

}  // namespace afdfd
