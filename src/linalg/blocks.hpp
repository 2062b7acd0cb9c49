#pragma once

#include <vector>

#include "afdfd/linalg/sparse.hpp"

namespace afdfd {

/// Unknowns, in ascending order, that the matrix couples to no others.
using Block = std::vector<int>;

/// The blocks in which some right-hand side is not zero. The solution is zero in all others.
std::vector<Block> driven_blocks(const SparseMatrix& a, const std::vector<Vector>& right_hand_sides);

SparseMatrix submatrix(const SparseMatrix& a, const Block& block);

/// Signs for the rows of a block's matrix that make it complex symmetric. Empty if there are none.
std::vector<signed char> symmetrizing_signs(const SparseMatrix& a);

}  // namespace afdfd
