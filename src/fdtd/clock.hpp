#pragma once

#include <cmath>

#include "core/constants.hpp"

namespace afdfd {

/// The time step, and what it does to frequencies. A field that turns by an angle θ in each step obeys the
/// frequency-domain equations at ω = (2/Δt) sin(θ/2). Transforming at that angle leaves the curls with no
/// error from the time step.
struct Clock {
  /// In seconds.
  double step = 0;

  double angle(double hertz) const { return 2 * std::asin(kPi * hertz * step); }
  double frequency(double angle) const { return std::sin(angle / 2) / (kPi * step); }
  /// Conduction and poles follow the trapezoidal rule, and so act as at ω = (2/Δt) tan(θ/2).
  double material_frequency(double hertz) const { return std::tan(angle(hertz) / 2) / (kPi * step); }
  /// How far light goes in a step.
  double reach() const { return kSpeedOfLight * step; }
};

}  // namespace afdfd
