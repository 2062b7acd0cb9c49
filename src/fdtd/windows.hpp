#pragma once

#include <cmath>

// Smooth weights for u from 0 to 1. Over a time T, they let through a share exp(-(ΔωT / 18)²) of what lies Δω
// away.

namespace afdfd {

inline constexpr double kWindowSharpness = 9;

/// Falls from 1 to 0.
inline double taper(double u) {
  return u <= 0 ? 1 : u >= 1 ? 0 : std::erfc(kWindowSharpness * (u - 0.5)) / 2;
}

/// Rises to 1 and falls again.
inline double bump(double u) {
  return u <= 0 || u >= 1 ? 0 : std::exp(-std::pow(kWindowSharpness * (u - 0.5), 2));
}

}  // namespace afdfd
