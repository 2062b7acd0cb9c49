#pragma once

#include "core/warnings.hpp"
#include "grid/yee_grid.hpp"

namespace afdfd {

/// The grid that the scene asks for, with defaults for what it leaves out. Allocates nothing per cell.
YeeGrid choose_grid(const Scene& scene, Warnings& warnings);

}  // namespace afdfd
