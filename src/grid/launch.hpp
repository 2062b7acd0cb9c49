#pragma once

#include "grid/grid_medium.hpp"

namespace afdfd {

/// The one or two modes that a wave consists of in the medium where it starts, off the grid, with their
/// fields at the origin. Throws InputError if the medium cannot carry it, or gives it no single Bloch vector.
std::vector<PlaneMode> launched_modes(const PlaneWave& wave, const Medium& medium, const YeeGrid& grid,
                                      double frequency);

/// The grid's own modes that stand for one of those, when it travels along `normal` towards a side.
std::vector<PlaneMode> modes_on_grid(const PlaneMode& exact, const GridMedium& medium, const YeeGrid& grid,
                                     Axis normal, Side towards);

/// The K of a wavenumber along an axis. On an open one the wave's phase gives way instead.
inline Complex difference_along(const GridAxis& axis, Complex k) {
  return axis.has_bloch_phase() ? axis.difference_wavenumber(k.real()) : k;
}

}  // namespace afdfd
