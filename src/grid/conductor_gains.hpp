#pragma once

#include "grid/geometry.hpp"

namespace afdfd {

/// How conductors scale the samples that they cut. An edge stores its voltage, and a face has flux through
/// only its open part. A small opening would need a tiny time step, so it is given more inertia instead.
class ConductorGains {
 public:
  explicit ConductorGains(const Geometry& geometry);

  /// What multiplies the sample's half of the medium's inverse, from both sides. Zero shorts it.
  double operator()(Field field, Index sample) const {
    return gains_[field].empty() ? 1 : gains_[field][sample];
  }
  /// The time step must shrink by this.
  double step_factor() const { return 1 / std::sqrt(worst_ratio_); }

 private:
  std::array<std::vector<double>, 2> gains_;
  /// Of an edge's opening to that of a face beside it.
  double worst_ratio_ = 1;
};

}  // namespace afdfd
