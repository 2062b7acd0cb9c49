#pragma once

#include "grid/media.hpp"
#include "grid/stretch.hpp"

namespace afdfd {

/// Scales each side's PML to the waves that can meet it, given the media there and the Bloch wave vector.
Stretch design_stretch(const Media& media, const RealVector& bloch, Warnings& warnings);

}  // namespace afdfd
