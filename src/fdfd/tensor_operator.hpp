#pragma once

#include "fdfd/discretization.hpp"
#include "fdfd/operators.hpp"

namespace afdfd {

/// The part of ε″ or μ″ that neither the PML nor a Bloch phase changes.
struct PlacedTensor {
  PlacedTensor(Field field, const Discretization& discretization);
  PlacedTensor(const PlacedTensor& whole, Field field, const YeeGrid& grid, const Window& window);

  /// As `placed_element` gives them, with the conductors' weights on the diagonal.
  std::array<std::array<std::vector<Complex>, 3>, 3> elements;
  /// Whether each is the same everywhere, as μ usually is.
  std::array<std::array<bool, 3>, 3> is_even{};
  /// Outside these each is zero.
  std::array<std::array<Slabs, 3>, 3> occupied{};
  /// By component, the samples that conductors cut off. Their diagonal entry is one, whatever the stretch.
  std::array<std::vector<Index>, 3> cut_off;
  /// By component, the conductors' weights on the couplings. Empty if the tensor is diagonal or there are
  /// none.
  std::array<Eigen::VectorXd, 3> coupling;
};

/// Block (i, j) of the `tensor_matrix`, applied with no matrix. Its vectors hold one component each.
class TensorBlock {
 public:
  TensorBlock(std::shared_ptr<const PlacedTensor> tensor, Field field, Axis i, Axis j,
              const Discretization& discretization, const YeeOperators& operators, const Window& window);

  /// Of a block off the diagonal, without the conductors' weights. `met` is room to work in.
  void subtract_product(Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& x, Vector& met,
                        const SlabTeam& team) const;
  /// y = -T′ᵢⱼ x, where the two components meet. On the diagonal that is the whole product, but where a
  /// sample is cut off. The two may be the same vector.
  void set_negated_product(Eigen::Ref<Vector> y, const Eigen::Ref<const Vector>& x, const Slabs& slabs) const;
  /// Of a block on the diagonal.
  Complex entry(const GridPoint& point) const;

 private:
  std::shared_ptr<const PlacedTensor> tensor_;
  Axis i_;
  Axis j_;
  Lattice meeting_;
  std::array<std::vector<Complex>, 3> stretch_;
  /// Empty on the diagonal.
  std::optional<AxisMatrix> to_meeting_;
  std::optional<AxisMatrix> from_meeting_;
};

}  // namespace afdfd
