#pragma once

#include "afdfd/linalg/sparse.hpp"

namespace afdfd {

using SparseVector = Eigen::SparseVector<Complex>;

/// Well above the dimension of any subspace whose lengths and angles a sketch must keep.
inline constexpr Index kSketchSize = 192;

/// A vector's image under a fixed random linear map, which keeps its length to about a tenth.
Vector sketch(const Vector& vector);
Vector sketch(const SparseVector& vector);

/// Numbers of size one with random phases, the same in every run.
Vector random_phases(Index size);

}  // namespace afdfd
