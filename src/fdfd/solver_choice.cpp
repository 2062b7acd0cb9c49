#include "fdfd/solver_choice.hpp"

#include <fmt/core.h>

#include "core/memory.hpp"

namespace afdfd {

SolverChoice choose_solver(const SampledMedia& media, const std::vector<DriveGroup>& groups,
                           const SolverWish& wish) {
  if (wish.kind == SolverKind::iterative) return {least_cost(media.grid, {}, wish)};
  Cost dearest;
  for (const DriveGroup& group : groups) {
    const Cost cost = direct_cost(media.grid, matrix_traits(media, group.front().illumination.bloch), wish);
    if (cost.bytes > dearest.bytes) dearest = cost;
  }
  return {dearest};
}

Cost least_cost(const YeeGrid& grid, const MatrixTraits& traits, const SolverWish& wish) {
  if (wish.kind == SolverKind::iterative) return {800 * grid.cell_count(), 0, 0, wish.kind};
  return direct_cost(grid, traits, wish);
}

bool could_fit(double bytes) {
  // A prediction may be this much too high, and a job that would fit must not be refused.
  constexpr double kPredictionSlack = 1.3;
  return bytes <= kPredictionSlack * memory_limit_bytes();
}

void require_room(const Cost& cost, const YeeGrid& grid) {
  if (!could_fit(cost.bytes))
    require_memory(cost.bytes, fmt::format("a grid of {:.4g} cells", grid.cell_count()));
  // The matrices index their entries with 32 bits.
  constexpr double kMostCells = 2e7;
  if (grid.cell_count() > kMostCells)
    throw RunError(
        fmt::format("the direct solvers take at most {:g} cells; use a larger grid step", kMostCells));
}

}  // namespace afdfd
