#pragma once

#include "fdtd/settling.hpp"
#include "fdtd/stimulus.hpp"

namespace afdfd {

/// For sources that have done their work by step `driven`.
Schedule make_schedule(const Stimulus& stimulus, Index driven, Precision precision);

/// The fewest steps that a run can take.
Index least_steps(const Stimulus& stimulus);

/// Throws InputError if the cells alone show that a period would take too many steps. It is quick on any
/// grid.
void check_cell_size(const Scene& scene, const YeeGrid& grid);

/// Throws InputError for a run that would take too many steps, and warns of one that is near to it.
void check_run_length(const Stimulus& stimulus, Warnings& warnings);

}  // namespace afdfd
