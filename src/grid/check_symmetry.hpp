#pragma once

#include "grid/yee_grid.hpp"

namespace afdfd {

/// Throws InputError unless the boundaries, and the materials at each point of the range, are the same in
/// each mirror plane. It is what shows that counts, not how the objects are listed. `grid` is the whole one.
void check_symmetry(const Scene& scene, const YeeGrid& grid);

}  // namespace afdfd
