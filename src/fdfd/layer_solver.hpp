#pragma once

#include "fdfd/layer_line.hpp"

namespace afdfd {

/// Solves the wave equation for E exactly in layers that stand in for the scene, on the scene's grid and with
/// its PML. The two axes across the layers are diagonalised, which leaves a line along the normal for each
/// pair of modes.
class LayerSolver {
 public:
  /// It refers to the operator, whose vectors it takes.
  LayerSolver(const Discretization& discretization, const MaxwellOperator& matrix, const Layers& layers,
              Team& team);

  /// The two may be the same vector.
  void solve(const Eigen::Ref<const Vector>& r, Eigen::Ref<Vector> e);

 private:
  void solve_lines();

  const MaxwellOperator& matrix_;
  Team& team_;
  Axis normal_;
  /// The normal has them only if it is periodic.
  std::array<std::optional<AxisModes>, 3> modes_;
  std::optional<LayerLine> line_;
  /// By component.
  std::array<GridPoint, 3> shapes_{};
  std::array<Vector, 3> amplitudes_;
  std::array<Vector, 2> halfway_;
};

}  // namespace afdfd
