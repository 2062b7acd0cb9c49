#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

// These take the grid that is solved. If that is folded, the monitors still see the whole.

/// Efficiencies and cross sections have a meaning only for a single plane wave.
bool needs_one_wave(const Monitor& monitor);
bool applies(const Monitor& monitor, const Excitation& excitation);

/// Throws InputError, before any solve, for a monitor that cannot be measured.
void check_monitors(const Setting& solved, Warnings& warnings);

/// Measures with one monitor, and judges nothing.
std::vector<Result> rehearse(const Monitor& monitor, const Observation& solved);

/// The results of all monitors that apply, in the scene's convention. Throws RunError if one is not finite.
std::vector<Result> measure_monitors(const Observation& solved, Warnings& warnings);

}  // namespace afdfd
