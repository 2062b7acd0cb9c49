#pragma once

#include "model/solid.hpp"

namespace afdfd {

/// A copy elsewhere, which shares the original's data.
SolidPointer moved(SolidPointer solid, const RealVector& by);

/// The part between two planes. If they are one, it is a sheet.
SolidPointer clipped(SolidPointer solid, Axis axis, const Interval& span);

}  // namespace afdfd
