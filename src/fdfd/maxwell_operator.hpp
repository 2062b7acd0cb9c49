#pragma once

#include "fdfd/tensor_operator.hpp"

namespace afdfd {

/// ε and μ.
using PlacedTensors = std::array<std::shared_ptr<const PlacedTensor>, 2>;

/// Maxwell's pair of equations, (e, h) ↦ (Cʰ h - ε e, Cᵉ e - μ h), applied with no matrix. Its vectors stack
/// only some components, which nothing may couple to the others. On a shorted edge e must be zero.
class MaxwellOperator {
 public:
  /// With a window, it has only the rows and columns within that, to which the tensors must be cropped.
  MaxwellOperator(const Discretization& discretization, const PlacedTensors& tensors,
                  const Components& components, const Window& window = {});

  Index size() const { return sizes_[kElectric] + sizes_[kMagnetic]; }
  Index size(Field field) const { return sizes_[field]; }
  const Components& components() const { return components_; }
  /// Its indices are those of this operator's vectors.
  const Lattice& lattice(Field field, Axis component) const { return lattices_[field][component]; }
  Index index(const Sample& sample) const {
    return lattice(sample.field, sample.component).index(sample.point);
  }

  /// Threads, and vectors that are kept from one product to the next.
  struct Workspace {
    SlabTeam team;
    Vector met{};
    Vector weighted{};
    Vector change{};
  };

  Vector operator()(const Eigen::Ref<const Vector>& x) const;
  void apply(const Eigen::Ref<const Vector>& x, Eigen::Ref<Vector> y, Workspace& workspace) const;

  // The parts of that, for vectors that hold one field each.

  /// y = Cʰ h - ε e for E, or Cᵉ e - μ h for H.
  void set_rows(Field field, Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& own,
                const Eigen::Ref<const Vector>& curled, Workspace& workspace) const;
  /// y += Cʰ h for E, or Cᵉ e for H.
  void add_curl(Field field, Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& curled,
                const Slabs& slabs) const;
  void clear_shorted(Eigen::Ref<Vector> e) const;
  /// Its indices are those of a vector with one field.
  Lattice own_lattice(Field field, Axis component) const;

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

  template <class Values>
  auto part(Values& values, Field field, Axis component) const {
    const Lattice own = own_lattice(field, component);
    return values.segment(own.offset, own.count());
  }
  void subtract_couplings(Field field, Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& x,
                          Workspace& workspace) const;

  Components components_;
  PlacedTensors tensors_;
  std::array<std::array<Lattice, 3>, 2> lattices_{};
  std::array<Index, 2> sizes_{};
  std::vector<Derivative> derivatives_;
  /// By field, row and column.
  std::array<std::array<std::array<std::optional<TensorBlock>, 3>, 3>, 2> blocks_;
};

}  // namespace afdfd
