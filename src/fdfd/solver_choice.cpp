#include "fdfd/solver_choice.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/memory.hpp"
#include "fdfd/iteration_cost.hpp"
#include "grid/components.hpp"

namespace afdfd {
namespace {

/// Matrices and sparse vectors index their entries with 32 bits.
double most_cells(SolverKind solver) { return solver == SolverKind::iterative ? 3e8 : 2e7; }

bool fits(const Cost& cost, const YeeGrid& grid) {
  return cost.bytes <= memory_limit_bytes() && grid.cell_count() <= most_cells(cost.solver);
}

MatrixTraits traits_of(const DriveGroup& group, const SampledMedia& media) {
  const RealVector& bloch = group.front().illumination.bloch;
  Components driven{};
  for (const Drive& drive : group) add_driven(driven, *drive.excitation);
  const std::array<bool, 3> of_e = with_coupled(driven, media, bloch)[kElectric];
  MatrixTraits traits = matrix_traits(media, bloch);
  traits.driven_components = static_cast<int>(std::count(of_e.begin(), of_e.end(), true));
  return traits;
}

/// The most memory of any group, and the time of all.
Cost total_cost(const std::vector<DriveGroup>& groups,
                const std::function<Cost(const DriveGroup&)>& cost_of) {
  Cost dearest;
  double seconds = 0;
  for (const DriveGroup& group : groups) {
    const Cost cost = cost_of(group);
    if (cost.bytes > dearest.bytes) dearest = cost;
    seconds += cost.seconds;
  }
  dearest.seconds = seconds;
  return dearest;
}

}  // namespace

SolverChoice choose_solver(const SampledMedia& media, const std::vector<DriveGroup>& groups,
                           const SolverWish& wish) {
  const auto iterating = [&] {
    return total_cost(groups, [&](const DriveGroup& group) {
      return iteration_cost(media, group.front().illumination.bloch, group.size());
    });
  };
  if (wish.kind == SolverKind::iterative) return {iterating()};
  const Cost direct = total_cost(groups, [&](const DriveGroup& group) {
    return direct_cost(media.grid, traits_of(group, media), wish);
  });
  // A direct solve is sure, so an iteration must promise a clear gain.
  constexpr double kSecondsWorthSaving = 2;
  constexpr double kLeastGain = 2;
  const bool direct_fits = fits(direct, media.grid);
  if (!may_iterate(wish) ||
      (direct_fits && (media.grid.dimensions() < 3 || direct.seconds < kSecondsWorthSaving)))
    return {direct};
  const Cost iterative = iterating();
  if (iterative.bytes >= direct.bytes || (direct_fits && kLeastGain * iterative.seconds > direct.seconds))
    return {direct};
  if (!could_fit(direct.bytes) || media.grid.cell_count() > most_cells(direct.solver)) return {iterative};
  return {iterative, direct};
}

Cost least_cost(const YeeGrid& grid, const MatrixTraits& traits, const SolverWish& wish) {
  check_wish(wish);
  const Cost iterative = least_iteration_cost(grid, traits);
  if (wish.kind == SolverKind::iterative) return iterative;
  const Cost direct = direct_cost(grid, traits, wish);
  return may_iterate(wish) && !fits(direct, grid) && iterative.bytes < direct.bytes ? iterative : direct;
}

bool could_fit(double bytes) {
  // A prediction may be this much too high, and a job that would fit must not be refused.
  constexpr double kPredictionSlack = 1.3;
  return bytes <= kPredictionSlack * memory_limit_bytes();
}

void require_room(const Cost& cost, const YeeGrid& grid) {
  const bool iterates = cost.solver == SolverKind::iterative;
  // What an iteration holds is known exactly, but for the media.
  if (iterates ? cost.bytes > 1.05 * memory_limit_bytes() : !could_fit(cost.bytes)) {
    const double iteration_bytes = least_iteration_cost(grid, {}).bytes;
    const std::string other_way =
        iterates || iteration_bytes > memory_limit_bytes()
            ? "--method fdtd"
            : fmt::format("--solver iterative ({} or more), --out-of-core or afdfd-mpi",
                          format_bytes(iteration_bytes));
    throw RunError(fmt::format(
        "a grid of {:.4g} cells needs about {} of memory with the {} solver, and the limit here "
        "is {}. Use {}, or shrink the grid with 'symmetry', a larger grid step, a smaller domain or "
        "fewer pml_cells",
        grid.cell_count(), format_bytes(cost.bytes), solver_name(cost.solver),
        format_bytes(memory_limit_bytes()), other_way));
  }
  if (grid.cell_count() > most_cells(cost.solver))
    throw RunError(fmt::format("the {} solver takes at most {:g} cells; use a larger grid step",
                               solver_name(cost.solver), most_cells(cost.solver)));
}

}  // namespace afdfd
