#include "fdtd/footprint.hpp"

#include <algorithm>

#include "fdtd/recorders.hpp"
#include "fdtd/run_plans.hpp"
#include "monitors/loss_map.hpp"

namespace afdfd {
namespace {

constexpr double kProgramBytes = 25e6;

double number_bytes(Precision precision) {
  return precision == Precision::single_precision ? sizeof(float) : sizeof(double);
}

/// Of one component's samples.
double points_in(const Box& region, const YeeGrid& grid) {
  double points = 1;
  for (const Axis a : kAxes) {
    const Interval span = intersection(region[a], grid[a].range());
    if (!grid[a].is_uniform())
      points *= std::max(2, 1 + grid[a].cell_at(span.high) - grid[a].cell_at(span.low));
  }
  return points;
}

double surface_points(const Box& region, const YeeGrid& grid) {
  double points = 0;
  for (const Axis a : kAxes) {
    Box face = region;
    face[a] = {grid[a].range().low, grid[a].range().low};
    if (!grid[a].is_uniform()) points += points_in(face, grid);
  }
  return points;
}

double lossy_points(const Scene& scene, const YeeGrid& grid) {
  const double all = points_in(kEverywhere, grid);
  double points = may_absorb(*scene.background, scene.band().low) ? all : 0;
  for (const Object& object : scene.objects)
    points += may_absorb(*object.material, scene.band().low) ? points_in(object.shape->bounds(), grid) : 0;
  return std::min(points, all);
}

bool has_slanted_wave(const Scene& scene) {
  for (const Excitation& excitation : scene.excitations) {
    for (const PlaneWave& wave : excitation.plane_waves) {
      if (std::count(wave.direction.begin(), wave.direction.end(), 0.0) < 2) return true;
    }
  }
  return false;
}

double monitor_bytes(const Scene& scene, const YeeGrid& grid, double components, double tones) {
  constexpr double kAddressBytes = 12;
  double bytes = 0;
  for (const Monitor& monitor : scene.monitors) {
    double points = 0;
    if (const auto* fields = std::get_if<FieldsMonitor>(&monitor.kind)) {
      const double reported = points_in(fields->region, grid.whole());
      points = std::min(reported, points_in(kEverywhere, grid));
      // The results, a snapshot's samples, and a filter for each of those if an oblique wave is taken away.
      const double copies = !fields->snapshots.is_given()      ? 1
                            : fields->part == FieldPart::total ? 3
                            : has_slanted_wave(scene)          ? 16
                                                               : 5;
      bytes += 6 * reported * sizeof(Complex) * copies;
    } else if (const auto* flux = std::get_if<FluxMonitor>(&monitor.kind)) {
      points = std::min(points_in(flux->region, grid), 2 * surface_points(flux->region, grid));
    } else if (std::holds_alternative<DiffractionMonitor>(monitor.kind) ||
               std::holds_alternative<ScatteringMonitor>(monitor.kind) ||
               std::holds_alternative<FarFieldMonitor>(monitor.kind) ||
               std::holds_alternative<PolarimetryMonitor>(monitor.kind)) {
      points = surface_points(kEverywhere, grid);
    } else if (std::holds_alternative<AbsorptionMonitor>(monitor.kind)) {
      points = lossy_points(scene, grid);
    }
    bytes += components * points * (kAddressBytes + tones * sizeof(Complex));
  }
  return bytes;
}

/// The fields and the PML's memories, in numbers for each cell and component.
double numbers_per_sample(const YeeGrid& grid) {
  double numbers = 1;
  for (const Axis a : kAxes)
    numbers += 2.0 / 3 * (grid[a].pml_cells(0) + grid[a].pml_cells(1)) / grid[a].cells();
  return numbers;
}

/// What is worked out for each cell along an axis. It shows only where one axis has nearly all the cells.
double axis_bytes(const YeeGrid& grid) {
  constexpr double kForCellOfAxis = 600;
  double cells = 0;
  for (const Axis a : kAxes) cells += grid[a].cells();
  return kForCellOfAxis * cells;
}

/// Zero if it has no traces.
double frames_of(const Monitor& monitor, const Stage& stage, const RunPlan& plan) {
  if (!shows_time(monitor)) return 0;
  Index interval = 1;
  if (const auto* fields = std::get_if<FieldsMonitor>(&monitor.kind))
    interval = steps_of(fields->snapshots, stage.step());
  if (const auto* energy = std::get_if<EnergyMonitor>(&monitor.kind))
    interval =
        steps_of(energy->cadence.is_given() ? energy->cadence : quarter_period(stage.scene()), stage.step());
  return std::floor(static_cast<double>(plan.least_steps) / static_cast<double>(interval));
}

/// The values of traces stream to disk, but their times are put together in memory at the end.
double time_axis_bytes(const Stage& stage, const std::vector<RunPlan>& plans) {
  constexpr double kForFrame = 45;
  double frames = 0;
  for (const Monitor& monitor : stage.scene().monitors) {
    for (const RunPlan& plan : plans) frames = std::max(frames, frames_of(monitor, stage, plan));
  }
  return kForFrame * frames;
}

}  // namespace

double least_footprint(const Scene& scene, const YeeGrid& grid, Precision precision) {
  const double components = grid.dimensions() == 3 ? 6 : grid.dimensions() + 1;
  return kProgramBytes + grid.cell_count() * components * numbers_per_sample(grid) * number_bytes(precision) +
         monitor_bytes(scene, grid, components, 1) + axis_bytes(grid);
}

double stage_bytes(const Stage& stage) {
  constexpr double kForConductors = 100;
  return stage.geometry().conductors.any() ? kForConductors * stage.grid().cell_count() : 0;
}

double footprint(const Stage& stage, const std::vector<RunPlan>& plans, Precision precision) {
  constexpr double kForBookkeeping = 3;
  const YeeGrid& grid = stage.grid();
  const Survey& survey = stage.survey();
  double largest = 0;
  for (const RunPlan& plan : plans) {
    if (plan.number > 0 && plan.rows.size() == 1) continue;
    const Stimulus stimulus(stage, plan);
    double components = 0;
    for (const auto& active : active_components(stimulus))
      components += static_cast<double>(std::count(active.begin(), active.end(), true));
    const double numbers =
        (stimulus.is_complex ? 2 : 1) * (components * numbers_per_sample(grid) + survey.states) +
        survey.coefficients;
    largest = std::max(
        largest, grid.cell_count() * numbers * number_bytes(precision) +
                     monitor_bytes(stage.scene(), grid, components, static_cast<double>(plan.rows.size())));
  }
  return kProgramBytes + largest + kForBookkeeping * grid.cell_count() + stage_bytes(stage) +
         axis_bytes(grid) + time_axis_bytes(stage, plans);
}

double trace_bytes(const Monitor& monitor, const Stage& stage, const std::vector<RunPlan>& plans) {
  double numbers = std::holds_alternative<EnergyMonitor>(monitor.kind) ? 1 : 6;
  if (const auto* fields = std::get_if<FieldsMonitor>(&monitor.kind)) {
    for (const Axis a : kAxes) {
      const GridAxis& axis = stage.grid().whole()[a];
      const Interval span = intersection(fields->region[a], axis.range());
      if (!axis.is_uniform()) numbers *= std::max(1, axis.cell_at(span.high) - axis.cell_at(span.low));
    }
  }
  double frames = 0;
  for (const RunPlan& plan : plans) frames += frames_of(monitor, stage, plan);
  return frames * numbers * sizeof(double);
}

}  // namespace afdfd
