#pragma once

#include <cmath>

#include "core/constants.hpp"

namespace afdfd {

inline constexpr double kRadiansPerDegree = kPi / 180;

/// Exact at multiples of 90°, so that a quarter turn couples no components.
inline double sind(double degrees) {
  const double turned = std::remainder(degrees, 360.0);
  const double folded = std::abs(turned) > 90 ? std::copysign(180.0, turned) - turned : turned;
  return std::sin(folded * kRadiansPerDegree);
}

inline double cosd(double degrees) { return sind(90 - std::abs(std::remainder(degrees, 360.0))); }

}  // namespace afdfd
