#pragma once

#include "grid/media.hpp"

namespace afdfd {

/// Element (i, j) of ε or μ where components i and j of its field meet, on the lattice `staggering(field, i,
/// j)`. Each value is the mean over the adjoining cells. Empty if the element is zero everywhere.
std::vector<Complex> placed_element(const Media& media, Field field, Axis i, Axis j);

}  // namespace afdfd
