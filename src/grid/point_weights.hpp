#pragma once

#include "grid/media.hpp"

namespace afdfd {

struct PointWeight {
  GridPoint sample;
  Complex weight;
};

/// The samples of a component that give its value at a position. They are interpolated, unless that would
/// reach across a surface where the component jumps; then they are extrapolated from the position's own side.
/// On a folded grid, the position may lie anywhere in the whole.
std::vector<PointWeight> point_weights(const Media& media, Field field, Axis component,
                                       const RealVector& position, const RealVector& bloch);

/// The share of a sample's edge or face that no wall or conductor takes.
double open_share(const Media& media, const Sample& sample);

/// Throws the InputError for a dipole whose weights all fall on conductors, or cancel.
[[noreturn]] void refuse_shorted(const Dipole& dipole);

}  // namespace afdfd
