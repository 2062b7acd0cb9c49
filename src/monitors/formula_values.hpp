#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// A formula's value in a row, whose spectrum may be null. Empty if a result is absent, whose path is then
/// put in `absent`.
std::optional<Complex> evaluate(const ResultFormula& formula, const Row& row, const Row* spectrum,
                                std::string& absent);

/// That of the result, if the formula is only its path, and otherwise "1". The row must hold it.
std::string unit_of(const ResultFormula& formula, const Row& row);

/// About what round-off and the PML's echo make of a formula that ought to be zero. The row must hold all of
/// its results.
double noise_of(const ResultFormula& formula, const Row& row, const Excitation& source);

}  // namespace afdfd
