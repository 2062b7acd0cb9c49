#pragma once

#include <string>
#include <vector>

#include "afdfd/output/report.hpp"

namespace afdfd {

using Line = std::vector<std::string>;

/// With a blank line after it. Nothing if there is only the heading.
std::string aligned(const std::vector<Line>& lines);

/// Leaves out an imaginary part of zero.
std::string number_text(Complex value, int digits = 6);

/// The linear solver's name, or "fdtd".
std::string solver_text(SolverKind solver, const std::optional<Stepping>& stepping);

}  // namespace afdfd
