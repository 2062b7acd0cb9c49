#pragma once

#include "grid/geometry.hpp"

namespace afdfd {

/// Whether the PML on a side would amplify a wave that travels along its axis and those marked `sideways`.
bool needs_absorber(const Geometry& geometry, Axis normal, Side side, const std::array<bool, 3>& sideways,
                    const Interval& band);

}  // namespace afdfd
