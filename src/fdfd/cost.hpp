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
  /// Of E, where the polarisations do not couple.
  int driven_components = 1;
};

MatrixTraits matrix_traits(const SampledMedia& media, const RealVector& bloch);

/// A guess on the dear side, made before anything is sampled.
MatrixTraits matrix_traits(const Scene& scene);

/// What the user asked for.
struct SolverWish {
  SolverKind kind = SolverKind::automatic;
  bool out_of_core = false;
};

struct Cost {
  /// Of the process that needs the most.
  double bytes = 0;
  /// Real operations in the factorisation.
  double flops = 0;
  double unknowns = 0;
  SolverKind solver = SolverKind::automatic;
  /// For one matrix, on a typical processor.
  double seconds = 0;
};

/// Throws InputError if it needs MUMPS in a build with none, or rules out MUMPS where nothing else will do.
void check_wish(const SolverWish& wish);

/// Estimates a direct solve from the sizes of the separators in a nested dissection.
Cost direct_cost(const YeeGrid& grid, const MatrixTraits& traits, const SolverWish& wish);

/// Whether the wish is `automatic` and leaves the choice between direct and iterative open.
bool may_iterate(const SolverWish& wish);

}  // namespace afdfd
