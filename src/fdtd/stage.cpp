#include "fdtd/stage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/text.hpp"
#include "fdtd/absorber_choice.hpp"
#include "fdtd/metal_limits.hpp"
#include "fdtd/run_length.hpp"
#include "grid/lazy_media.hpp"
#include "grid/unfolded_media.hpp"
#include "monitors/monitors.hpp"

namespace afdfd {
namespace {

/// Of the stability limit. Right at it, the shortest waves would grow from round-off.
constexpr double kCourantShare = 0.99;
constexpr double kFewestStepsPerPeriod = 4;

/// The kernels count the places within a row, several for each cell, in 32 bits.
void check_axes(const Scene& scene, const YeeGrid& grid) {
  constexpr int kMostCellsOfAxis = 50'000'000;
  for (const Axis a : kAxes) {
    if (grid[a].cells() <= kMostCellsOfAxis) continue;
    throw InputError(
        scene.grid.where,
        fmt::format("the grid has {} cells along {}, and the limit in the time domain is {}; check the "
                    "step, the range and length_unit",
                    grid[a].cells(), axis_name(a), kMostCellsOfAxis));
  }
}

/// So that the figure in a message is itself allowed.
double rounded_down(double value) {
  const double quantum = std::pow(10, std::floor(std::log10(value)) - 4);
  return std::floor(value / quantum) * quantum;
}

}  // namespace

double inverse_cell_size(const YeeGrid& grid) {
  double sum = 0;
  for (const Axis a : kAxes) sum += grid[a].is_uniform() ? 0 : std::pow(grid[a].least_step(), -2);
  return std::sqrt(sum);
}

bool has_energy_monitor(const Scene& scene) {
  return std::any_of(scene.monitors.begin(), scene.monitors.end(), [](const Monitor& monitor) {
    return std::holds_alternative<EnergyMonitor>(monitor.kind);
  });
}

bool is_oblique_along(const Excitation& excitation, const YeeGrid& grid, Axis axis) {
  return grid[axis].has_bloch_phase() &&
         std::any_of(excitation.plane_waves.begin(), excitation.plane_waves.end(),
                     [&](const PlaneWave& wave) { return wave.direction[axis] != 0; });
}

bool is_oblique(const Excitation& excitation, const YeeGrid& grid) {
  return std::any_of(kAxes.begin(), kAxes.end(),
                     [&](Axis a) { return is_oblique_along(excitation, grid, a); });
}

Stage::Stage(const Scene& scene, YeeGrid grid, const std::optional<GridLevel>& level,
             const PmlFailures& failures, Warnings& warnings)
    : scene_(scene), grid_(std::move(grid)) {
  check_axes(scene, grid_);
  check_cell_size(scene, grid_);
  deepen_pmls(failures, warnings);
  geometry_.emplace(scene, grid_, warnings, longest_fitted_edge(scene));
  add_absorbers(failures, level ? level->pml_factor : 1, warnings);
  gains_.emplace(*geometry_);
  check_curved_metals(scene, *geometry_, warnings);

  const MaterialModel model(scene, scene.band().centre());
  Space space{*geometry_,        *gains_, model, {1 / (kSpeedOfLight * inverse_cell_size(grid_))},
              Boundaries(grid_), {}};
  survey_.emplace(space, has_energy_monitor(scene));
  light(warnings);
  for (const Illumination& illumination : illuminations_) {
    for (const Axis a : kAxes) space.bloch[a] = std::max(space.bloch[a], std::abs(illumination.bloch[a]));
  }
  limit_ = survey_->stability_limit(space);
  choose_step(level ? inverse_cell_size(grid_) / inverse_cell_size(choose_grid(scene)) : 1);
}

void Stage::deepen_pmls(const PmlFailures& failures, Warnings& warnings) {
  constexpr int kFewestCells = 20;
  for (const Axis a : kAxes) {
    if (failures[a] == std::array{0, 0}) continue;
    const int cells = std::max({kFewestCells, 2 * grid_[a].pml_cells(0), 2 * grid_[a].pml_cells(1)});
    grid_ = grid_.with_pml_cells(a, cells);
    warnings.add(
        fmt::format("the PML along {} made the fields grow, so the run began again with {} cells in it; more "
                    "room between it and the objects would spare that",
                    axis_name(a), cells));
  }
}

void Stage::add_absorbers(const PmlFailures& failures, double depth_factor, Warnings& warnings) {
  std::array<bool, 3> sideways{};
  for (const Axis a : kAxes) {
    sideways[a] = grid_.whole()[a].cells() > 1 ||
                  std::any_of(scene_.excitations.begin(), scene_.excitations.end(),
                              [&](const Excitation& source) { return is_oblique_along(source, grid_, a); });
  }
  YeeGrid deeper = grid_;
  std::vector<std::string> sides;
  bool has_failed = false;
  for (const Axis a : grid_.axes_with_pml()) {
    std::array<std::optional<AbsorberTask>, 2> tasks;
    int cells = std::max(grid_[a].pml_cells(0), grid_[a].pml_cells(1));
    for (const Side side : kSides) {
      if (!grid_[a].is(side, Boundary::pml)) continue;
      const bool grew_when_deep = failures[a][side] >= 2;
      std::vector<Medium> media;
      if (!grew_when_deep && !needs_absorber(*geometry_, a, side, sideways, scene_.band())) {
        const std::optional<double> hertz =
            backward_frequency(*geometry_, a, side, sideways, scene_.frequencies);
        if (!hertz) continue;
        media = media_over_band(*geometry_, a, side, {*hertz, *hertz});
      }
      const std::vector<Medium> at_ends = media_over_band(*geometry_, a, side, scene_.band());
      media.insert(media.end(), at_ends.begin(), at_ends.end());
      has_failed = has_failed || grew_when_deep;
      tasks[side] = {scene_.band(), IndexRange(media), grid_[a].width(grid_[a].end_cell(side))};
      if (!scene_.grid.pml_cells[a] || grew_when_deep)
        cells = std::max(cells,
                         static_cast<int>(depth_factor * absorber_cells(*tasks[side], grid_.dimensions())));
    }
    deeper = deeper.with_pml_cells(a, cells);
    for (const Side side : kSides) {
      if (!tasks[side]) continue;
      absorbers_[a][side].emplace(*tasks[side], cells);
      sides.push_back(fmt::format("{} {}", side == 0 ? "low" : "high", axis_name(a)));
    }
  }
  if (sides.empty()) return;
  warnings.add(fmt::format(
      "a PML {}, so a graded absorber takes its place ({}); its reflection is up to {:.1e} of the amplitude "
      "within 45 degrees of the normal, and more beyond; more 'pml_cells' lower it",
      has_failed ? "made the fields grow" : "would amplify the backward waves of the medium in it",
      fmt::join(sides, ", "), absorber_reflection()));
  if (deeper.cell_count() == grid_.cell_count()) return;
  grid_ = deeper;
  geometry_.emplace(scene_, grid_, warnings, longest_fitted_edge(scene_));
}

void Stage::light(Warnings& warnings) {
  for (const double frequency : std::set{scene_.band().low, scene_.band().high}) {
    const LazyMedia media(*geometry_, frequency, frequency);
    const Conductors conductors(media.conductors, grid_);
    const UnfoldedMedia whole(media, conductors);
    illuminations_.clear();
    for (const Excitation& excitation : scene_.excitations) {
      // All stages take the same step, so the Bloch vectors of the others' sources count too.
      const Media& own = serves(excitation) ? static_cast<const Media&>(media) : whole;
      illuminations_.push_back(illuminate(scene_, excitation, own, warnings));
      check_monitors({scene_, own, excitation, illuminations_.back()}, warnings);
    }
  }
}

/// On a finer grid than the scene's own, its step shrinks in proportion and its runs last as long.
void Stage::choose_step(double refinement) {
  const TimeSettings& time = scene_.time;
  const double longest = 1 / (kFewestStepsPerPeriod * scene_.band().high);
  const double usual = std::min(kCourantShare * limit_, longest);
  if (time.step && refinement == 1 && *time.step > limit_ * (1 + 1e-9)) {
    throw InputError(
        time.step_where,
        fmt::format("a step of {} is above this grid's stability limit of {}; shorten it, or leave it out",
                    format_seconds(*time.step), format_seconds(rounded_down(limit_))));
  }
  if (time.step && *time.step > longest) {
    throw InputError(
        time.step_where,
        fmt::format("a step of {} is too long for {}; use at most {}", format_seconds(*time.step),
                    format_frequency(scene_.band().high), format_seconds(rounded_down(longest))));
  }
  step_ = !time.step ? usual : refinement == 1 ? *time.step : std::min(usual, *time.step / refinement);
  if (time.steps)
    steps_ = std::max(1LL, std::llround(*time.steps * (time.step ? *time.step / step_ : refinement)));
}

double Stage::absorber_reflection() const {
  double worst = 0;
  for (const auto& sides : absorbers_) {
    for (const std::optional<Absorber>& absorber : sides)
      worst = std::max(worst, absorber ? absorber->reflection() : 0);
  }
  return worst;
}

}  // namespace afdfd
