#include "study/job.hpp"

#include <fmt/core.h>

#include "grid/check_grid.hpp"
#include "monitors/monitors.hpp"

namespace afdfd {
namespace {

Progress& or_silence(Progress* progress) {
  static Progress silence;
  return progress != nullptr ? *progress : silence;
}

}  // namespace

Job::Job(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level)
    : scene(scene),
      progress(or_silence(options.progress)),
      warnings(progress),
      grid(choose_grid(scene, level)),
      solver(choose_solver(options.solver, grid)) {
  check_grid(scene, grid, warnings);
}

Index Job::report_clamps(const SampledGeometry& geometry) {
  Index total = 0;
  for (const auto& [material, cells] : geometry.clamped_cells()) {
    if (cells > 0) warnings.add(fmt::format("the clamp of material '{}' changed {} cells", material, cells));
    total += cells;
  }
  return total;
}

std::vector<DriveGroup> Job::checked_drives(const SampledMedia& media) {
  std::vector<DriveGroup> groups = group_drives(scene, media, warnings);
  for (const DriveGroup& group : groups) {
    for (const Drive& drive : group)
      check_monitors({scene, media, *drive.excitation, drive.illumination}, warnings);
  }
  return groups;
}

Cost Job::cost(const SampledMedia& media, const std::vector<DriveGroup>& groups) const {
  Cost dearest;
  for (const DriveGroup& group : groups) {
    const Cost cost = estimate_cost(grid, matrix_traits(media, group.front().illumination.bloch), solver);
    if (cost.bytes > dearest.bytes) dearest = cost;
  }
  return dearest;
}

}  // namespace afdfd
