#pragma once

#include <vector>

#include "afdfd/core/vector.hpp"

// Scattering by rods and spheres at the origin, in vacuum. Lengths are in wavelengths, and angles in degrees.

namespace afdfd::test {

/// A rod of concentric layers along z, lit along +x. Each harmonic is integrated outward by Runge and Kutta.
class LayeredRod {
 public:
  struct Layer {
    double radius = 0;
    Complex epsilon;
    Complex mu = 1;
  };

  /// From the core outward.
  LayeredRod(const std::vector<Layer>& layers, bool e_along_rod);

  /// √ρ exp(jkρ) times the scattered Ez, or η₀Hz, where the incident one is 1.
  Complex pattern(double phi) const;
  /// The width that each layer absorbs.
  const std::vector<double>& absorption() const { return absorption_; }

 private:
  std::vector<Complex> coefficients_;
  std::vector<double> absorption_;
};

/// Mie's S₁ and S₂. They and ε are in the exp(-iωt) convention.
std::array<Complex, 2> mie_amplitudes(double radius, Complex epsilon, double theta);

}  // namespace afdfd::test
