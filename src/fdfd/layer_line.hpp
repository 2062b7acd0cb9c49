#pragma once

#include "fdfd/axis_modes.hpp"
#include "fdfd/layers.hpp"

namespace afdfd {

/// The wave equation along the normal of some layers, for one pair of modes across it. It parts into a TE and
/// a TM wave, each with a tridiagonal matrix.
class LayerLine {
 public:
  /// `modes` are those along the normal if that is periodic, and else null. Sources and solutions lie in the
  /// range.
  LayerLine(const Discretization& discretization, const UniaxialLayers& layers, const AxisModes* modes,
            const Slabs& range);

  /// What a solve needs to know of a pair of modes.
  struct Pair {
    Complex kappa;
    /// Of the angle from u to (κᵤ, κᵥ).
    Complex cosine;
    Complex sine;
    /// For TE and TM, minus the wave just before the range over that just inside it, and the same after it.
    std::array<Complex, 2> before;
    std::array<Complex, 2> after;
  };
  Pair pair_of(Complex kappa_u, Complex kappa_v) const;

  /// The amplitudes of E along u and v, which follow the normal in cyclic order, and along the normal.
  struct Fields {
    std::array<Complex*, 3> start;
    Index stride;
  };

  /// Replaces a right-hand side by the solution. `room` is kept from call to call.
  void solve(const Pair& pair, const Fields& fields, std::vector<Complex>& room) const;

 private:
  /// Row n of a matrix that is `diagonal + κ² weight` on its diagonal.
  struct Row {
    Complex below;
    Complex diagonal;
    Complex weight;
    Complex above;
  };

  /// Of D, whose row n takes `own` times node n and `next` times the one after it.
  struct Difference {
    double own;
    double next;
  };

  Slabs range_;
  std::vector<Difference> d_;
  /// 1/ε across the normal, with the stretch. It is zero where E is.
  std::vector<Complex> inverse_epsilon_;
  std::vector<Row> te_;
  std::vector<Row> tm_;
};

}  // namespace afdfd
