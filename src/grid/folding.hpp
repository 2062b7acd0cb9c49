#pragma once

#include "grid/yee_grid.hpp"

namespace afdfd {

/// The grids on which a scene is solved: the whole one folded in each mirror plane, once for each set of
/// parities that its sources have. They differ only in their walls. With no mirror plane there is just the
/// whole. Throws InputError for a source that has no parity.
std::vector<YeeGrid> folded_grids(const Scene& scene, const YeeGrid& whole);

/// Whether a grid's walls suit an excitation's parities.
bool is_solved_on(const YeeGrid& grid, const Scene& scene, const Excitation& excitation);

/// What lies in a region of the whole grid, as regions of a folded one. Each has the number of times that it
/// counts.
std::vector<std::pair<Box, int>> folded_regions(const Box& region, const YeeGrid& grid);

}  // namespace afdfd
