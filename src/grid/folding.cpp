#include "grid/folding.hpp"

#include <algorithm>

#include "model/source_parity.hpp"

namespace afdfd {

std::vector<YeeGrid> folded_grids(const Scene& scene, const YeeGrid& whole) {
  std::vector<YeeGrid> grids;
  for (const Excitation& excitation : scene.excitations) {
    const auto suits = [&](const YeeGrid& grid) { return is_solved_on(grid, scene, excitation); };
    if (std::any_of(grids.begin(), grids.end(), suits)) continue;
    YeeGrid& grid = grids.emplace_back(whole);
    for (const MirrorPlane& plane : mirror_planes(scene))
      grid = grid.folded(plane.axis, parity_of(excitation, plane));
  }
  if (grids.empty()) grids.push_back(whole);
  return grids;
}

bool is_solved_on(const YeeGrid& grid, const Scene& scene, const Excitation& excitation) {
  return std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
    return !grid[a].is_folded() ||
           grid[a].is(1, Boundary::pmc) == (parity_of(excitation, {scene, a}) == Parity::even);
  });
}

std::vector<std::pair<Box, int>> folded_regions(const Box& region, const YeeGrid& grid) {
  std::vector<std::pair<Box, int>> regions{{region, 1}};
  for (const Axis a : kAxes) {
    if (!grid[a].is_folded()) continue;
    const double plane = grid[a].range().high;
    const Interval image{2 * plane - region[a].high, 2 * plane - region[a].low};
    for (std::size_t n = regions.size(); n-- > 0;) {
      if (image == region[a]) {
        regions[n].second *= 2;
      } else {
        regions.emplace_back(regions[n]).first[a] = image;
      }
    }
  }
  return regions;
}

}  // namespace afdfd
