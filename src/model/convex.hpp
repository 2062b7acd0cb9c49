#pragma once

#include "model/placement.hpp"
#include "model/solid.hpp"

namespace afdfd {

/// A box, a cylinder, an ellipsoid or a cone, in its own coordinates: the part of a box where
/// Σ (pᵢ / radiusᵢ)² < (scale + taper · p)².
struct Convex {
  /// Unbounded along each axis that has a radius.
  Box box = kEverywhere;
  /// Infinite along an axis on which it is not round.
  RealVector radii{kWholeAxis.high, kWholeAxis.high, kWholeAxis.high};
  double scale = 1;
  /// A cone's is along its axis. The box must end where the cone does, or before.
  RealVector taper{};

  bool is_round(Axis own) const { return std::isfinite(radii[own]); }
  bool operator==(const Convex&) const = default;
};

/// If the box is flat along an axis, that must be placed along one of the scene's.
SolidPointer make_convex(Convex convex, const Placement& placement);

}  // namespace afdfd
