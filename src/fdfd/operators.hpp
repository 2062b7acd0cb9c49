#pragma once

#include "afdfd/linalg/sparse.hpp"
#include "grid/yee_grid.hpp"

namespace afdfd {

/// The derivative, interpolation and curl matrices for one frequency and Bloch vector.
class YeeOperators {
 public:
  YeeOperators(const YeeGrid& grid, double frequency, const RealVector& bloch);

  /// Dᵉ: the derivative by k₀x along an axis, of samples that lie on its nodes. On a uniform axis it is
  /// -jk/k₀ (Rumpf eqs. 25–27). Dʰ is -(Dᵉ)ᴴ.
  SparseMatrix derivative(Axis axis, const Staggering& from) const;

  /// R⁺ for samples on the nodes of an axis, and R⁻ for those between (Rumpf eqs. 30–31).
  SparseMatrix interpolation(Axis axis, const Staggering& from) const;

  /// Cᵉ, Rumpf eq. 35. Cʰ is its adjoint.
  SparseMatrix curl_e() const;

 private:
  /// Applies one stencil for each index along an axis, to give samples at the other place on that axis.
  SparseMatrix along_axis(Axis axis, const Staggering& from, const std::vector<Stencil>& stencils) const;

  const YeeGrid& grid_;
  double k0_;
  RealVector bloch_;
};

}  // namespace afdfd
