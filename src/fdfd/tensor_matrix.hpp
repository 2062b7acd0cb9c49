#pragma once

#include "fdfd/discretization.hpp"
#include "fdfd/operators.hpp"

namespace afdfd {

/// How a conductor or a curved metal scales a sample's diagonal entry, and each of its couplings. Zero cuts
/// the sample off.
struct ConductorWeights {
  double diagonal;
  double coupling;
};

ConductorWeights conductor_weights(Field field, const Discretization& d, Index sample);

/// ε″ or μ″ (Rumpf eqs. 28–29), with the PML and interpolation absorbed. Block (i, j) is Rⱼᴴ T′ᵢⱼ Rᵢ: both
/// components are brought to where they meet, so that a symmetric tensor gives a symmetric matrix.
SparseMatrix tensor_matrix(Field field, const std::array<bool, 3>& wanted,
                           const Discretization& discretization, const YeeOperators& operators);

}  // namespace afdfd
