#pragma once

#include "core/warnings.hpp"
#include "grid/yee_grid.hpp"

namespace afdfd {

/// One of a family of grids that differ only in scale, with lines on all flat faces, probes and dipoles.
struct GridLevel {
  /// The family starts from cells about this many times as large as the scene's.
  double coarsening = 1;
  /// This grid cuts each of those into as many parts.
  int parts = 1;
  double pml_factor = 1;
};

/// The grid that the scene asks for, or a sound default. Throws InputError for one that is absurdly large.
YeeGrid choose_grid(const Scene& scene, const std::optional<GridLevel>& level = std::nullopt);

/// A mirror plane needs a line, and the same lines on both sides. Warns if that makes the scene's own grid,
/// which is given, other than it would be without `symmetry`.
void warn_of_lines_for_mirrors(const Scene& scene, const YeeGrid& grid, Warnings& warnings);

}  // namespace afdfd
