#pragma once

#include <functional>

#include "linalg/dissection.hpp"

namespace afdfd {

using FactorSingle = std::function<std::unique_ptr<Factorization>(Triplets<Single>, const Ordering&)>;

/// Eliminates the insides of subdomains side by side, in single precision, and leaves the unknowns between
/// them to `factor_interface` (static condensation). In 2D most of the work is in fronts too small for a
/// threaded BLAS, and MUMPS would take them one at a time.
std::unique_ptr<Factorization> condense_and_factor(const SparseMatrix& a, bool symmetric,
                                                   const Dissection& dissection,
                                                   const FactorSingle& factor_interface);

}  // namespace afdfd
