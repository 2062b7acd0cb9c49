#pragma once

#include "afdfd/output/report.hpp"

namespace afdfd {

/// Its name, its formula and its parameters.
std::string expectation_title(const Expectation& expectation);
/// As in "1 within 0.01".
std::string reference_text(const Expectation& expectation);
/// As in "s at 3 GHz, depth=2".
std::string row_text(const Check& check);

}  // namespace afdfd
