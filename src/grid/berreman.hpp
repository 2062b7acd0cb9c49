#pragma once

#include "grid/grid_medium.hpp"

namespace afdfd {

/// `GridMedium::modes` for tensors that do not depend on the wave vector, from Berreman's 4×4 matrix (J. Opt.
/// Soc. Am. 62, 502).
ModePair berreman_modes(const Medium& medium, double frequency, Axis normal, const ComplexVector& across,
                        Side towards, const ComplexVector& s);

}  // namespace afdfd
