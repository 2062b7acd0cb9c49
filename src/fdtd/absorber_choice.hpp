#pragma once

#include <optional>

#include "grid/geometry.hpp"

namespace afdfd {

/// Whether the PML on a side would amplify a wave that travels along its axis and those marked `sideways`.
bool needs_absorber(const Geometry& geometry, Axis normal, Side side, const std::array<bool, 3>& sideways,
                    const Interval& band);

/// The same can hold within the band and at neither end. Returns one of these frequencies at which it does.
std::optional<double> backward_frequency(const Geometry& geometry, Axis normal, Side side,
                                         const std::array<bool, 3>& sideways,
                                         const std::vector<double>& frequencies);

}  // namespace afdfd
