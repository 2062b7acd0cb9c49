#pragma once

#include "fdfd/layer_line.hpp"

namespace afdfd {

/// The normal has them only if it is periodic.
using ModesByAxis = std::array<std::optional<AxisModes>, 3>;
ModesByAxis modes_across(const Discretization& discretization, const UniaxialLayers& layers);

/// Solves the wave equation for E exactly in layers that stand in for the scene, on the scene's grid and with
/// its PML. The two axes across the layers are diagonalised, which leaves a line along the normal for each
/// pair of modes.
class LayerSolver {
 public:
  /// It refers to the operator, whose vectors it takes. A source must be zero on the rim of that one's
  /// window.
  LayerSolver(const Discretization& discretization, const MaxwellOperator& matrix, const Window& window,
              const UniaxialLayers& layers, const ModesByAxis& modes, Team& team);

  /// The two may be the same vector.
  void solve(const Eigen::Ref<const Vector>& r, Eigen::Ref<Vector> e);

 private:
  void solve_lines();

  const MaxwellOperator& matrix_;
  Team& team_;
  Axis normal_;
  ModesByAxis modes_;
  LayerLine line_;
  /// One for each line.
  Lattice lines_;
  std::vector<LayerLine::Pair> pairs_;
  /// By component.
  std::array<Lattice, 3> shapes_{};
  std::array<Vector, 3> amplitudes_;
  std::array<Vector, 2> halfway_;
};

}  // namespace afdfd
