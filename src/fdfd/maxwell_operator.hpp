#pragma once

#include "fdfd/tensor_operator.hpp"

namespace afdfd {

/// ε and μ.
using PlacedTensors = std::array<std::shared_ptr<const PlacedTensor>, 2>;

/// Maxwell's pair of equations, (e, h) ↦ (Cʰ h - ε e, Cᵉ e - μ h), applied with no matrix. Its vectors stack
/// only some components, which nothing may couple to the others. On a shorted edge e must be zero.
class MaxwellOperator {
 public:
  MaxwellOperator(const Discretization& discretization, const PlacedTensors& tensors,
                  const Components& components);

  Index size() const { return size_; }
  const Components& components() const { return components_; }
  /// Its indices are those of this operator's vectors.
  const Lattice& lattice(Field field, Axis component) const { return lattices_[field][component]; }
  Index index(const Sample& sample) const {
    return lattice(sample.field, sample.component).index(sample.point);
  }

  Vector operator()(const Eigen::Ref<const Vector>& x) const;

  /// Calls `visit(edge, value)` for the entries in a face's row of Cᵉ.
  template <class Visit>
  void for_each_edge_of(const Sample& face, Visit&& visit) const {
    for (const Derivative& derivative : derivatives_) {
      if (derivative.h_component != face.component) continue;
      derivative.of_e.for_each_in_row(
          face.point, [&](const GridPoint& point, Index /*column*/, Complex value) {
            visit(Sample{kElectric, derivative.e_component, point}, derivative.sign * value);
          });
    }
  }
  /// The diagonal entry of ε or μ.
  Complex tensor_entry(const Sample& sample) const;

 private:
  /// A block of Cᵉ, and its adjoint in Cʰ.
  struct Derivative {
    Axis h_component;
    Axis e_component;
    double sign;
    AxisMatrix of_e;
    AxisMatrix of_h;
  };

  Components components_;
  PlacedTensors tensors_;
  std::array<std::array<Lattice, 3>, 2> lattices_{};
  Index size_ = 0;
  std::vector<Derivative> derivatives_;
  /// By field, row and column.
  std::array<std::array<std::array<std::optional<TensorBlock>, 3>, 3>, 2> blocks_;
};

}  // namespace afdfd
