#include "study/job.hpp"

#include <fmt/core.h>

#include "core/memory.hpp"
#include "grid/check_grid.hpp"
#include "grid/check_symmetry.hpp"
#include "grid/folding.hpp"
#include "monitors/monitors.hpp"

namespace afdfd {
namespace {

Progress& or_silence(Progress* progress) {
  static Progress silence;
  return progress != nullptr ? *progress : silence;
}

/// Of what only the other method uses. The scene's `time` is known to be left unused.
void warn_of_unused(const Scene& scene, const RunOptions& options, Warnings& warnings) {
  if (scene.method == Method::fdtd) {
    if (options.solver != SolverKind::automatic) warnings.add("--solver has no effect under fdtd");
    if (!options.out_of_core.empty()) warnings.add("--out-of-core has no effect under fdtd");
    if (options.every_frequency) warnings.add("--every-frequency has no effect under fdtd");
    return;
  }
  for (const auto& [is_given, flag] :
       {std::pair{options.precision.has_value(), "--precision"}, {!options.kernel.empty(), "--kernel"}}) {
    if (is_given) warnings.add(fmt::format("{} has no effect under fdfd", flag));
  }
  for (const Monitor& monitor : scene.monitors) {
    if (std::holds_alternative<EnergyMonitor>(monitor.kind))
      warnings.add(fmt::format("monitor '{}' has no results under fdfd; use --method fdtd", monitor.name));
    if (const auto* fields = std::get_if<FieldsMonitor>(&monitor.kind);
        fields != nullptr && fields->snapshots.is_given())
      warnings.add(
          fmt::format("monitor '{}' takes no snapshots under fdfd; use --method fdtd", monitor.name));
  }
}

}  // namespace

Job::Job(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level)
    : scene(scene),
      progress(or_silence(options.progress)),
      warnings(progress),
      grids(folded_grids(scene, choose_grid(scene, level))),
      wish(wish_of(options)),
      out_of_core(options.out_of_core) {
  check_symmetry(scene, grid.whole());
  if (!level) warn_of_lines_for_mirrors(scene, grid.whole(), warnings);
  for (const std::string& doubt : scene.doubts) warnings.add(doubt);
  check_grid(scene, grid.whole(), warnings);
  warn_of_unused(scene, options, warnings);
}

std::size_t Job::grid_of(const Excitation& excitation) const {
  const auto suits = [&](const YeeGrid& own) { return is_solved_on(own, scene, excitation); };
  return std::find_if(grids.begin(), grids.end(), suits) - grids.begin();
}

Index Job::report_clamps(const Geometry& geometry) {
  Index total = 0;
  for (const auto& [material, cells] : geometry.clamped_cells()) {
    if (cells > 0) warnings.add(fmt::format("the clamp of material '{}' changed {} cells", material, cells));
    total += cells;
  }
  return total;
}

std::vector<DriveGroup> checked_drives(const Scene& scene, const SampledMedia& media, Warnings& warnings) {
  std::vector<DriveGroup> groups = group_drives(scene, media, warnings);
  for (const DriveGroup& group : groups) {
    for (const Drive& drive : group)
      check_monitors({scene, media, *drive.excitation, drive.illumination}, warnings);
  }
  return groups;
}

SolverWish wish_of(const RunOptions& options) { return {options.solver, !options.out_of_core.empty()}; }

bool has_room_to_keep_factors(const Cost& cost) { return 2 * cost.bytes < memory_limit_bytes(); }

void require_room(double bytes, const YeeGrid& grid) {
  if (!could_fit(bytes)) require_memory(bytes, fmt::format("a grid of {:.4g} cells", grid.cell_count()));
}

}  // namespace afdfd
