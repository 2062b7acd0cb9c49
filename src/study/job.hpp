#pragma once

#include "afdfd/study/run.hpp"
#include "fdfd/solver_choice.hpp"
#include "grid/choose_grid.hpp"
#include "grid/sampled_geometry.hpp"

namespace afdfd {

/// What a run and its plan both start from.
class Job {
 public:
  Job(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level);

  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// The index of the grid on which an excitation is solved.
  std::size_t grid_of(const Excitation& excitation) const;
  /// Warns of each material whose clamp acts. Returns the number of cells.
  Index report_clamps(const Geometry& geometry);

  /// Known before anything is allocated.
  Cost least_cost() const { return afdfd::least_cost(grid, {}, wish); }

  const Scene& scene;
  Progress& progress;
  Warnings warnings;
  /// See `folded_grids`. All are of one size, so the first stands for them where only that matters.
  const std::vector<YeeGrid> grids;
  const YeeGrid& grid = grids.front();
  const SolverWish wish;
  const std::filesystem::path out_of_core;
};

SolverWish wish_of(const RunOptions& options);

/// The excitations that are solved on this grid, at one frequency, checked against the walls, the media and
/// the monitors.
std::vector<DriveGroup> checked_drives(const Scene& scene, const SampledMedia& media, Warnings& warnings);

/// What it adds to the memory of a solve, to hold the last factors while the next matrix is assembled.
inline constexpr double kShareForKeptFactors = 0.25;
bool has_room_to_keep_factors(const Cost& cost);

/// Throws RunError unless a job of this size could fit.
void require_room(double bytes, const YeeGrid& grid);

}  // namespace afdfd
