#pragma once

#include <filesystem>

#include "linalg/factorization.hpp"

namespace afdfd {

/// LDLᵀ if the matrix is complex symmetric, LU if not, in the precision of its entries. The factors are
/// spread over all ranks. With a folder, they are kept there and not in memory.
template <class Scalar>
std::unique_ptr<Factorization> factor_with_mumps(Triplets<Scalar> a, const Ordering& ordering,
                                                 const std::filesystem::path& out_of_core);

}  // namespace afdfd
