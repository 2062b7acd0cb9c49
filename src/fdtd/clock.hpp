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
  /// Conduction and poles follow the trapezoidal rule with this step, and so act as at ω = (2/Δt) tan(θ/2).
  double material_step = step;

  /// With a material step that makes them exact for one frequency, which turns by `angle`.
  static Clock tuned(double step, double hertz, double angle) {
    return {step, std::tan(angle / 2) / (kPi * hertz)};
  }

  double angle(double hertz) const { return 2 * std::asin(kPi * hertz * step); }
  double frequency(double angle) const { return std::sin(angle / 2) / (kPi * step); }
  double material_frequency(double angle) const { return std::tan(angle / 2) / (kPi * material_step); }
  /// How far light goes in a step.
  double reach() const { return kSpeedOfLight * step; }
};

}  // namespace afdfd
