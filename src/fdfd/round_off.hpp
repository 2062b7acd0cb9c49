#pragma once

#include "fdfd/solve.hpp"

namespace afdfd {

/// Warns if cells are so small that the curls drown ε in the wave matrix. No residual shows that, since the
/// solve is right for the matrix as it was rounded.
void warn_of_round_off(const Drive& drive, const SampledMedia& media, const Fields& total,
                       Warnings& warnings);

}  // namespace afdfd
