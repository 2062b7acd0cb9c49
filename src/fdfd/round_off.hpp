#pragma once

#include "fdfd/solve.hpp"

namespace afdfd {

/// (k₀Δ)², the size of ε beside the curls, for the cells that are smallest along two axes. The curls cancel
/// on a static field, so a solve may leave it wrong by about its residual over this. Infinite on a line.
double static_weight(const Media& media);

/// Warns if cells are so small that the curls drown ε in the wave matrix. No residual shows that, since the
/// solve is right for the matrix as it was rounded.
void warn_of_round_off(const Drive& drive, const SampledMedia& media, const Fields& total,
                       Warnings& warnings);

}  // namespace afdfd
