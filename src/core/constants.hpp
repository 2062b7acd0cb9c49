#pragma once

#include <limits>
#include <numbers>

#include "afdfd/core/vector.hpp"

namespace afdfd {

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
inline constexpr Complex kJ{0, 1};

inline constexpr double kSpeedOfLight = 299'792'458.0;     // m/s
inline constexpr double kVacuumImpedance = 376.730313668;  // Ω, CODATA 2018

/// Vectors typed to three or four digits are at right angles only this well.
inline constexpr double kRightAngleSlack = 2e-3;

/// k₀ in rad/m.
constexpr double vacuum_wavenumber(double frequency) { return 2 * kPi * frequency / kSpeedOfLight; }

}  // namespace afdfd
