#pragma once

#include "afdfd/model/scene.hpp"

namespace afdfd {

/// The middle of an axis's range, and what a reflection in it does.
struct MirrorPlane {
  /// The domain must have this axis.
  MirrorPlane(const Scene& scene, Axis axis);

  double image(double coordinate) const { return 2 * position - coordinate; }
  Interval image(const Interval& span) const { return {image(span.high), image(span.low)}; }
  RealVector image(RealVector point) const;

  /// Throws InputError: "`subject` is not symmetric about x = 0 um: `reason`", and what to do about it.
  [[noreturn]] void refuse(const Location& where, const std::string& subject,
                           const std::string& reason) const;

  const Scene& scene;
  const Axis axis;
  const double position;
};

/// Those that have `symmetry`.
std::vector<MirrorPlane> mirror_planes(const Scene& scene);

/// Positions along an axis that are closer than this are the same.
double position_slack(const Domain& domain, Axis axis);

/// M T M, for the reflection M that reverses an axis. It holds for ε and μ alike.
Tensor mirrored(Tensor tensor, Axis axis);

}  // namespace afdfd
