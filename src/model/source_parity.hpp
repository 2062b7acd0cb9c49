#pragma once

#include "model/mirror_plane.hpp"

namespace afdfd {

/// That of the fields which an excitation drives. Throws InputError if it has none, or not the one that the
/// scene asks for.
Parity parity_of(const Excitation& excitation, const MirrorPlane& plane);

}  // namespace afdfd
