#pragma once

#include "monitors/radiator.hpp"

namespace afdfd {

/// Spherical coordinates about z, or in 2D about the uniform axis. φ runs from the next axis in cyclic order
/// toward the one after it.
class PolarFrame {
 public:
  explicit PolarFrame(const YeeGrid& grid);

  /// r̂, θ̂ and φ̂, for φ in degrees.
  std::array<RealVector, 3> basis(double cos_theta, double sin_theta, double phi) const;
  /// θ and φ, in degrees.
  std::array<double, 2> angles_of(const RealVector& direction) const;
  Axis pole() const { return pole_; }

 private:
  Axis pole_ = 2;
};

/// A radiator's intensity in all directions, sampled finely enough for its size.
class Sky {
 public:
  struct Spot {
    RealVector direction;
    double intensity = 0;
  };

  /// It refers to the radiator.
  explicit Sky(const Radiator& radiator);

  /// On this side of any walls.
  double power() const { return power_; }
  /// In 2D or 3D. Of several equal peaks, one along an axis is preferred.
  Spot peak() const;

 private:
  std::vector<RealVector> neighbours(const RealVector& direction, double radians) const;
  Spot climb(Spot spot, double first_step, double last_step) const;
  std::vector<Spot> brightest_lobes() const;

  const Radiator& radiator_;
  PolarFrame frame_;
  /// Between the samples, in radians.
  double spacing_ = 0;
  std::vector<Spot> spots_;
  double power_ = 0;
};

}  // namespace afdfd
