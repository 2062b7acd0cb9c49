#pragma once

#include "fdtd/clock.hpp"
#include "fdtd/conductor_gains.hpp"
#include "fdtd/response.hpp"

namespace afdfd {

/// The samples along one axis with one place.
struct Ruler {
  /// In metres, after any real stretch.
  std::vector<double> width;
  /// The PML's stretch is κ + σ / (α + jω).
  std::vector<double> kappa;
  std::vector<double> sigma;
  /// The graded absorber's rate of decay.
  std::vector<double> damping;
};

struct Boundaries {
  /// With no layers yet.
  explicit Boundaries(const YeeGrid& grid);

  /// By axis and place.
  std::array<std::array<Ruler, 2>, 3> rulers;
  double alpha = 0;
};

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
