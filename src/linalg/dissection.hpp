#pragma once

#include <array>
#include <vector>

#include "linalg/factorization.hpp"

namespace afdfd {

/// Where an unknown lies, in half cells. Even values are grid planes.
using Site = std::array<int, 3>;

/// A stretch of an ordering: its two halves, if it has them, and then the separator between them.
struct Region {
  int begin = 0;
  int separator = 0;
  int end = 0;

  int size() const { return end - begin; }
};

struct Dissection {
  Ordering ordering;
  /// Each comes after those within it. The last is the whole.
  std::vector<Region> regions;
  /// The number of axes along which the unknowns spread over more than a few cells.
  int dimensions = 0;
};

/// Nested dissection along grid planes. No row in the first half of a region has an entry in the second.
Dissection dissect(const SparseMatrix& a, const std::vector<Site>& sites);

}  // namespace afdfd
