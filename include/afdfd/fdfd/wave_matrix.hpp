#pragma once

#include <vector>

#include "afdfd/linalg/sparse.hpp"
#include "afdfd/model/scene.hpp"

namespace afdfd {

/// Maxwell's equations on the grid, Cᵉ e = μ h and Cʰ h = ε e (Rumpf eqs. 32–33). Lengths are scaled by k₀
/// and h by -jη₀. A vector stacks the x, y and z components, each with z varying fastest, PML included.
struct MaxwellMatrices {
  SparseMatrix curl_e;
  SparseMatrix curl_h;
  SparseMatrix epsilon;
  SparseMatrix mu;
};

/// `bloch` is the wave vector along periodic and uniform axes, in rad/m.
MaxwellMatrices maxwell_matrices(const Scene& scene, double frequency, const RealVector& bloch = {});

/// A wave equation A x = 0 for one field. The other field's tensor has a dense inverse wherever it couples
/// components, so x is the first field followed by the samples of the other at those places.
struct WaveMatrix {
  SparseMatrix a;
  /// Which samples of the other field x ends with.
  std::vector<int> kept;
  /// Times x, this gives the whole of the other field (Rumpf eq. 51).
  SparseMatrix other_field;
};

/// Cʰ μ⁻¹ Cᵉ - ε, Rumpf eq. 36.
WaveMatrix e_wave_matrix(const MaxwellMatrices& maxwell);

/// Cᵉ ε⁻¹ Cʰ - μ, Rumpf eq. 37.
WaveMatrix h_wave_matrix(const MaxwellMatrices& maxwell);

}  // namespace afdfd
