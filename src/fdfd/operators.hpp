#pragma once

#include "fdfd/axis_matrix.hpp"

namespace afdfd {

/// The derivative, interpolation and curl matrices for one frequency and Bloch vector.
class YeeOperators {
 public:
  YeeOperators(const YeeGrid& grid, double frequency, const RealVector& bloch);

  /// Dᵉ: the derivative by k₀x along an axis, of samples that lie on its nodes. On a uniform axis it is
  /// -jk/k₀ (Rumpf eqs. 25–27). Dʰ is -(Dᵉ)ᴴ.
  AxisMatrix derivative(Axis axis, const Staggering& from) const;

  /// R⁺ for samples on the nodes of an axis, and R⁻ for those between (Rumpf eqs. 30–31).
  AxisMatrix interpolation(Axis axis, const Staggering& from) const;

  /// Cᵉ, Rumpf eq. 35. Cʰ is its adjoint. Only the rows of the wanted components are filled.
  SparseMatrix curl_e(const std::array<bool, 3>& wanted = {true, true, true}) const;

 private:
  const YeeGrid& grid_;
  double k0_;
  RealVector bloch_;
};

}  // namespace afdfd
