#pragma once

#include <array>
#include <vector>

#include "linalg/factorization.hpp"

namespace afdfd {

/// Where an unknown lies, in half cells. Even values are grid planes.
using Site = std::array<int, 3>;

/// Nested dissection along grid planes. The pattern of `a` must be symmetric for the best result; any
/// pattern gives a valid ordering.
Ordering dissect(const SparseMatrix& a, const std::vector<Site>& sites);

}  // namespace afdfd
