#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// Around something far smaller than the wavelength, the net power is a tiny share of what flows to and fro.
/// This warns if an error of this relative size in the fields would show in it.
void check_faint_powers(const Observation& observation, double error, Warnings& warnings);

}  // namespace afdfd
