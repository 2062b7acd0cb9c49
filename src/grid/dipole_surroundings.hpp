#pragma once

#include "grid/body.hpp"

namespace afdfd {

/// How near a dipole, whose field is singular, comes to what depends on that field. What touches it does not
/// count, and in 1D nothing does.
struct Surroundings {
  /// To a probe, or a side of a flux region.
  double monitor;
  /// To the surface of an object other than a perfect conductor, along any axis.
  double surface;
};

Surroundings surroundings_of(const Dipole& dipole, const Scene& scene, const std::vector<Body>& bodies);

}  // namespace afdfd
