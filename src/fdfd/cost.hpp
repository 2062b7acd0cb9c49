#pragma once

#include "afdfd/linalg/solver_kind.hpp"
#include "grid/sampled_media.hpp"

namespace afdfd {

/// What, besides the grid, sets the cost of a solve. The defaults are the cheapest case.
struct MatrixTraits {
  bool symmetric = true;
  /// In 2D, whether the two polarisations couple.
  bool polarizations_couple = false;
  /// The share of the grid in which H stays among the unknowns.
  double magnetic_share = 0;
};

MatrixTraits matrix_traits(const SampledMedia& media, const RealVector& bloch);

/// A guess on the dear side, made before anything is sampled.
MatrixTraits matrix_traits(const Scene& scene);

struct Cost {
  double bytes = 0;
  /// Real operations in the factorisation.
  double flops = 0;
  double unknowns = 0;
};

/// Estimates a solve from the sizes of the separators in a nested dissection.
Cost estimate_cost(const YeeGrid& grid, const MatrixTraits& traits, SolverKind solver);

/// Resolves `automatic` to the faster solver. Throws InputError for one that this build lacks.
SolverKind choose_solver(SolverKind requested, const YeeGrid& grid);

}  // namespace afdfd
