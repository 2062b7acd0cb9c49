#include "afdfd/linalg/solver_kind.hpp"

namespace afdfd {

std::string_view solver_name(SolverKind kind) {
  if (kind == SolverKind::automatic) return "auto";
  if (kind == SolverKind::iterative) return "iterative";
  return kind == SolverKind::umfpack ? "umfpack" : "mumps";
}

bool is_available([[maybe_unused]] SolverKind kind) {
#ifdef AFDFD_WITH_MUMPS
  return true;
#else
  return kind != SolverKind::mumps;
#endif
}

}  // namespace afdfd
