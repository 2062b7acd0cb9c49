#pragma once

#include "fdtd/boundaries.hpp"
#include "fdtd/clock.hpp"
#include "fdtd/response.hpp"
#include "grid/conductor_gains.hpp"

namespace afdfd {

/// All that fixes the equations of a run, sources aside.
struct Space {
  const Geometry& geometry;
  const ConductorGains& gains;
  const MaterialModel& model;
  Clock clock;
  Boundaries boundaries;
  RealVector bloch;

  const YeeGrid& grid() const { return geometry.grid; }
  /// What a difference along an axis is multiplied by, outside the PML.
  double difference_scale(Axis axis, Place place, int index) const {
    return clock.reach() / boundaries.rulers[axis][place].width[index];
  }
};

}  // namespace afdfd
