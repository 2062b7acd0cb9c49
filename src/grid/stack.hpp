#pragma once

#include "grid/conductor_gains.hpp"
#include "grid/sampled_geometry.hpp"

namespace afdfd {

/// The layers that run through a scene's open sides, as a scene of their own with only the axis normal to
/// them.
class Stack {
 public:
  /// They are the bodies along the line through a point.
  Stack(const Scene& scene, const Media& media, Axis normal, const RealVector& through);
  Stack(const Stack&) = delete;
  Stack& operator=(const Stack&) = delete;

  Axis normal() const { return normal_; }
  const GridAxis& axis() const { return grid_[normal_]; }
  const SampledGeometry& geometry() const { return geometry_; }
  /// What the conductors multiply a sample and its curl by, in the time domain.
  const ConductorGains& gains() const { return gains_; }

  /// ε or μ in the lower and the upper half of each cell. A conductor counts as vacuum.
  std::vector<Tensor> half_cells(Field field, double frequency) const;

 private:
  RealVector sampling_point(Field field, int half) const;
  Axis normal_;
  Scene scene_;
  YeeGrid grid_;
  Warnings unheard_;
  SampledGeometry geometry_;
  ConductorGains gains_;
  Filling halves_;
};

}  // namespace afdfd
