#pragma once

#include "core/warnings.hpp"
#include "grid/yee_grid.hpp"

namespace afdfd {

/// Warns of what a grid resolves badly, and of what lies in its PML. Throws InputError for a source or probe
/// beyond it.
void check_grid(const Scene& scene, const YeeGrid& grid, Warnings& warnings);

/// Passes on warnings about objects. Of very many, it gives only the first and the number of the rest.
void add_first_few(const Warnings& found, Warnings& warnings);

/// The cells per wavelength in the material that has fewest.
double fewest_cells_per_wavelength(const Scene& scene, const YeeGrid& grid);

}  // namespace afdfd
