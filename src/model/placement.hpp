#pragma once

#include <optional>

#include "afdfd/model/material.hpp"
#include "afdfd/model/shape.hpp"

namespace afdfd {

/// A rigid motion, from a shape's own coordinates to the scene's.
struct Placement {
  /// Where the shape's own axes point, and where its origin lies.
  std::array<RealVector, 3> axes{unit_vector(0), unit_vector(1), unit_vector(2)};
  RealVector origin{};

  /// By a rotation matrix. Turns that add up to quarter turns come out exact.
  static Placement turning(const Tensor& rotation, const RealVector& pivot);
  /// The same motion, for coordinates that start at this point of the shape's own.
  Placement from(const RealVector& own_point) const { return {axes, scene_point(own_point)}; }

  RealVector scene_direction(const RealVector& own) const {
    return own[0] * axes[0] + own[1] * axes[1] + own[2] * axes[2];
  }
  RealVector own_direction(const RealVector& scene) const {
    return {dot(axes[0], scene), dot(axes[1], scene), dot(axes[2], scene)};
  }
  RealVector scene_point(const RealVector& own) const { return scene_direction(own) + origin; }
  RealVector own_point(const RealVector& scene) const { return own_direction(scene - origin); }
  /// Each holds the box that is given, whose ends may be infinite.
  Box scene_box(const Box& own) const;
  Box own_box(const Box& scene) const;

  /// The scene's axis that one of the shape's lies along, if any.
  std::optional<Axis> scene_axis(Axis own) const;
  bool operator==(const Placement&) const = default;
};

/// A material that has made the same motion, with all its tensors and formulas.
std::shared_ptr<const Material> carried(const std::shared_ptr<const Material>& material,
                                        const Placement& placement);

}  // namespace afdfd
