#pragma once

#include "afdfd/model/material.hpp"
#include "afdfd/model/shape.hpp"

// Solutions that share no method with the solver. Lengths are in vacuum wavelengths.

namespace afdfd::test {

struct SlabResponse {
  /// Amplitudes at the origin.
  ComplexVector reflected;
  ComplexVector transmitted;
};

/// A slab across z in vacuum, by the 4×4 transfer matrix. `direction` is a unit vector, to either side.
SlabResponse exact_slab(const Medium& medium, const Interval& span, const RealVector& direction,
                        const ComplexVector& e);

struct RodWidths {
  double scattering = 0;
  double absorption = 0;
};

/// By the Mie series. An infinite ε is a perfect conductor.
RodWidths exact_rod(double radius, Complex epsilon, bool e_along_rod);

/// The scattering cross section of a perfectly conducting sphere, by the Mie series.
double exact_conducting_sphere(double radius);

}  // namespace afdfd::test
