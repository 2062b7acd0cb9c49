#pragma once

#include "fdfd/discretization.hpp"
#include "fdfd/operators.hpp"

namespace afdfd {

/// The standing waves along one axis, with its walls, PML, grading and Bloch phase. The derivative by the
/// stretched coordinate turns mode p on the nodes into κ times mode p between them, and its adjoint turns
/// that back.
class AxisModes {
 public:
  AxisModes(const Discretization& discretization, Axis axis);

  /// For arrays that hold only some samples along the axis, and are zero at the rest.
  AxisModes cropped(const Slabs& range) const;

  int count() const { return static_cast<int>(wavenumbers_.size()); }
  /// κ, over k₀.
  Complex wavenumber(int mode) const { return wavenumbers_[mode]; }

  /// From the rows of the equations for E to amplitudes, along this axis of an array whose last index varies
  /// fastest. Updates the shape.
  void analyze(Place place, const Complex* from, Complex* to, GridPoint& shape, Team& team) const {
    multiply(analysis_[place], from, to, shape, team);
  }
  /// From amplitudes to the unknowns.
  void synthesize(Place place, const Complex* from, Complex* to, GridPoint& shape, Team& team) const {
    multiply(synthesis_[place], from, to, shape, team);
  }

 private:
  void multiply(const Eigen::MatrixXcd& matrix, const Complex* from, Complex* to, GridPoint& shape,
                Team& team) const;

  Axis axis_;
  Vector wavenumbers_;
  /// By place. They are transposed on all but the last axis, as `multiply` needs them.
  std::array<Eigen::MatrixXcd, 2> analysis_;
  std::array<Eigen::MatrixXcd, 2> synthesis_;
};

}  // namespace afdfd
