#include "study/job.hpp"

#include "grid/check_grid.hpp"
#include "grid/choose_grid.hpp"
#include "monitors/monitors.hpp"

namespace afdfd {
namespace {

Progress& or_silence(Progress* progress) {
  static Progress silence;
  return progress != nullptr ? *progress : silence;
}

}  // namespace

Job::Job(const Scene& scene, const RunOptions& options)
    : scene(scene),
      progress(or_silence(options.progress)),
      warnings(progress),
      grid(choose_grid(scene)),
      solver(choose_solver(options.solver, grid)) {
  check_grid(scene, grid, warnings);
}

std::vector<DriveGroup> Job::checked_drives(const Media& media) {
  std::vector<DriveGroup> groups = group_drives(scene, media, warnings);
  for (const DriveGroup& group : groups) {
    for (const Drive& drive : group)
      check_monitors({scene, media, *drive.excitation, drive.illumination}, warnings);
  }
  return groups;
}

Cost Job::cost(const Media& media, const std::vector<DriveGroup>& groups) const {
  Cost dearest;
  for (const DriveGroup& group : groups) {
    const Cost cost = estimate_cost(grid, matrix_traits(media, group.front().illumination.bloch), solver);
    if (cost.bytes > dearest.bytes) dearest = cost;
  }
  return dearest;
}

}  // namespace afdfd
