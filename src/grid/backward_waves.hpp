#pragma once

#include "afdfd/model/material.hpp"

// A PML amplifies a wave whose phase and group velocities have opposite signs along its normal (Bécache,
// Fauqueux and Joly, 2003). In each of these, `sideways` marks the other axes along which the fields vary.

namespace afdfd {

/// Whether a medium has such a wave, if its loss is left out. The test is exact whatever the dispersion,
/// provided that ε or μ is positive; if neither is, the answer is yes.
bool bends_waves_back(const Medium& medium, Axis normal, const std::array<bool, 3>& sideways);

/// Whether all of these that are not positive are gyrotropic, and have no such wave. A negative principal
/// value then belongs to a circular wave that is only cut off.
bool has_only_cut_off_waves(const std::vector<Medium>& media, Axis normal,
                            const std::array<bool, 3>& sideways);

}  // namespace afdfd
