#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// About what round-off and the PML's echo make of a formula that ought to be zero. The row must hold all of
/// its results.
double noise_of(const ResultFormula& formula, const Row& row, const Excitation& source);

}  // namespace afdfd
