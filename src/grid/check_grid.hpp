#pragma once

#include "core/warnings.hpp"
#include "grid/yee_grid.hpp"

namespace afdfd {

/// Warns of what a grid resolves badly, and of what lies in its PML. Throws InputError for a source or probe
/// beyond it.
void check_grid(const Scene& scene, const YeeGrid& grid, Warnings& warnings);

/// The cells per wavelength in the material that has fewest.
double fewest_cells_per_wavelength(const Scene& scene, const YeeGrid& grid);

}  // namespace afdfd
