#pragma once

#include "fdfd/cost.hpp"
#include "fdfd/solve.hpp"

namespace afdfd {

struct SolverChoice {
  Cost cost;
  /// Of the direct solve that takes over if the iteration stalls.
  std::optional<Cost> fallback{};
};

/// The solver for the dearest group of drives. Throws InputError for one that this build lacks.
SolverChoice choose_solver(const SampledMedia& media, const std::vector<DriveGroup>& groups,
                           const SolverWish& wish);

/// Of the direct solve if that fits or must be used, and else the least that an iteration takes. It is known
/// before anything is sampled.
Cost least_cost(const YeeGrid& grid, const MatrixTraits& traits, const SolverWish& wish);

/// False if a prediction is so far above the memory here that the job cannot fit.
bool could_fit(double bytes);
/// Throws RunError unless a solve could, with the need, the limit and what would help.
void require_room(const Cost& cost, const YeeGrid& grid);

}  // namespace afdfd
