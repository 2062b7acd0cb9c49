#pragma once

#include <string_view>

namespace afdfd {

enum class SolverKind { automatic, umfpack, mumps, iterative };

/// "auto", "umfpack", "mumps" or "iterative".
std::string_view solver_name(SolverKind kind);

/// MUMPS is an option of the build.
bool is_available(SolverKind kind);

}  // namespace afdfd
