#pragma once

#include "fdfd/maxwell_operator.hpp"
#include "fdfd/solve.hpp"
#include "linalg/sketch.hpp"

namespace afdfd {

/// For each of an excitation's plane waves, the faces that the total-field surface parts from one of their
/// edges. They are the same at every frequency.
using SurfaceFaces = std::vector<std::vector<Sample>>;

/// One drive's equations as L x = b, with e and h both among the unknowns. Eliminating h gives the system of
/// `solve_drives`, but this form takes a hundredth of the time to set up. It refers to the drive and media.
class DrivenSystem {
 public:
  /// Fills in those of `tensors` that are null.
  DrivenSystem(const Drive& drive, const SampledMedia& media, PlacedTensors& tensors, Warnings& warnings);

  const Drive& drive() const { return drive_; }
  const Discretization& discretization() const { return discretization_; }
  /// It does not refer to this object.
  const std::shared_ptr<const MaxwellOperator>& matrix() const { return matrix_; }

  SurfaceFaces find_surface() const;
  SparseVector source(const SurfaceFaces& surface) const;
  /// ‖b - Lx‖ / ‖b‖
  double residual(const Eigen::Ref<const Vector>& x, const SurfaceFaces& surface) const;

  Vector unknowns_of(const Fields& total) const;
  /// The inverse of that.
  Fields total_fields(const Vector& x) const;
  /// A sample's unknown, in SI.
  template <class Unknown>
  Complex held(const Sample& sample, Unknown&& unknown_at) const {
    const Complex scale = discretization_.scale(sample);
    if (!matrix_->components()[sample.field][sample.component] || scale == 0.0) return 0;
    return unknown_at(matrix_->index(sample)) * std::conj(scale) * (1 / std::norm(scale));
  }
  /// What the plane waves add to that, to make a part of the field.
  Complex incident_part(FieldPart part, const Sample& sample) const;

 private:
  void add_coupled_source(const IncidentWave& incident, std::map<Index, Complex>& b) const;
  Complex incident_unknown(const IncidentWave& incident, const Sample& sample) const {
    return discretization_.scale(sample) * incident.wave.at(sample);
  }

  const Drive& drive_;
  Discretization discretization_;
  std::shared_ptr<const MaxwellOperator> matrix_;
};

}  // namespace afdfd
