#pragma once

#include "fdfd/layer_solver.hpp"
#include "fdfd/stiff_edges.hpp"
#include "linalg/krylov.hpp"
#include "linalg/sketch.hpp"

namespace afdfd {

/// Maxwell's pair of equations as an iteration takes them, with the layers' solver as the preconditioner.
/// Where μ is diagonal throughout, h is eliminated, which halves the vectors.
class LayeredSystem {
 public:
  /// It refers to the discretization and the team.
  LayeredSystem(const Discretization& discretization, const PlacedTensors& tensors,
                const Components& components, Team& team);

  const Window& window() const { return layers_.window; }

  /// b and x hold both fields. The residual is that of the wave equation if h is eliminated.
  Iterated solve(const SparseVector& b, double goal, const IterationWatch& goes_on);

 private:
  using In = const Eigen::Ref<const Vector>&;

  /// The part in the layers' window. Fills in the rows of the whole that it has.
  LayeredSystem(const LayeredSystem& whole, std::vector<Index>& rows);

  void invert_mu(bool of_layers);
  /// h = μ⁻¹ (Cᵉ e - bₕ), and with an empty bₕ only its first term.
  void find_h(In e, In b_h, Eigen::Ref<Vector> h);
  /// bₑ + Cʰ μ⁻¹ bₕ, the source of the wave equation.
  void fold(In b, Eigen::Ref<Vector> folded);
  /// e ≈ A⁻¹ r for the wave equation. The two may be the same vector.
  void approximate(In r, Eigen::Ref<Vector> e);
  void multiply(const Vector& x, Vector& y);
  void precondition(const Vector& r, Vector& x);
  KrylovSystem krylov_system();

  const Discretization& discretization_;
  Team& team_;
  PlacedTensors tensors_;
  MaxwellOperator matrix_;
  MaxwellOperator::Workspace workspace_;
  UniaxialLayers layers_;
  ModesByAxis modes_;
  LayerSolver layer_solver_;
  std::vector<StiffEdge> stiff_edges_;
  /// The rows whose equations reach beyond the window. Their true residual is zero.
  std::vector<Index> rim_;
  bool eliminates_h_;
  /// The scene's if h is eliminated, and else the layers'.
  Vector inverse_mu_;
  Vector h_;
};

}  // namespace afdfd
