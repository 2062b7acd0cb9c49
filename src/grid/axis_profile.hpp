#pragma once

#include "grid/yee_grid.hpp"

namespace afdfd {

/// How a wave varies along one axis, by place.
using AxisProfile = std::array<std::vector<Complex>, 2>;

/// The side from which a wave with this K comes.
inline Side entry_side(Complex difference) { return difference.real() >= 0 ? 0 : 1; }

/// The point of the range nearest to a point. Phases follow the grid's wavenumber inside the range and the
/// true one from here to that point, so that a device far from it suffers no more dispersion.
RealVector phase_anchor(const YeeGrid& grid, const RealVector& point = {});

/// Of a wave whose differences are -jK times it, with 1 at the anchor. Along a periodic or uniform axis it
/// has the wavenumber `bloch`.
AxisProfile axis_profile(const GridAxis& axis, Complex difference, double bloch, double anchor);

}  // namespace afdfd
