#pragma once

#include "core/warnings.hpp"
#include "monitors/observation.hpp"

// At some frequencies the true field of a dipole is infinite. The grid puts those a little elsewhere, so it
// gives a finite field that means nothing, with a small residual. These checks read any of the samples, so
// they are for the frequency domain.

namespace afdfd {

/// Warns if dipoles drive a closed cavity so near to a resonance that the grid's error in it matters.
void check_cavity(const Observation& observation, Warnings& warnings);

/// The same for the cut-off of a guide's mode or of an array's order, where one axis is open.
void check_cut_off(const Observation& observation, Warnings& warnings);

}  // namespace afdfd
