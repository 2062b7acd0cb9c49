#pragma once

#include "afdfd/study/run.hpp"
#include "fdfd/cost.hpp"
#include "fdfd/solve.hpp"
#include "grid/choose_grid.hpp"
#include "grid/sampled_geometry.hpp"

namespace afdfd {

/// What a run and its plan both start from.
class Job {
 public:
  Job(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level);

  /// Warns of each material whose clamp acts. Returns the number of cells.
  Index report_clamps(const Geometry& geometry);

  /// Of the dearest group.
  Cost cost(const SampledMedia& media, const std::vector<DriveGroup>& groups) const;
  /// Known before anything is allocated.
  Cost least_cost() const { return estimate_cost(grid, {}, solver); }

  const Scene& scene;
  Progress& progress;
  Warnings warnings;
  const YeeGrid grid;
  const SolverKind solver;
};

/// The excitations at one frequency, checked against the walls, the media and the monitors.
std::vector<DriveGroup> checked_drives(const Scene& scene, const SampledMedia& media, Warnings& warnings);

/// What it adds to the memory of a solve, to hold the last factors while the next matrix is assembled.
inline constexpr double kShareForKeptFactors = 0.25;
bool has_room_to_keep_factors(const Cost& cost);

/// False if a prediction is so far above the memory here that the job cannot fit.
bool could_fit(double bytes);
/// Throws RunError unless it could.
void require_room(double bytes, const YeeGrid& grid);

}  // namespace afdfd
