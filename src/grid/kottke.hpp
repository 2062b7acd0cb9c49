#pragma once

#include <vector>

#include "afdfd/core/tensor.hpp"

namespace afdfd {

struct Ingredient {
  Tensor tensor;
  double fraction = 0;
};

/// The tensor of a fine laminate with this normal (Kottke, Farjadpour and Johnson, Phys. Rev. E 77, 036611).
/// The fractions add up to 1.
Tensor kottke_average(const std::vector<Ingredient>& ingredients, const RealVector& normal);

/// The same for a cell with several faces, as at a corner. `normals` is the mean of n nᵀ over them.
Tensor kottke_average(const std::vector<Ingredient>& ingredients, const Tensor& normals);

/// The largest ingredient, but the mean for a field that is tangential to every face.
Tensor staircase(const std::vector<Ingredient>& ingredients, const Tensor& normals);

}  // namespace afdfd
