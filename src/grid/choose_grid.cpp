#include "grid/choose_grid.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

/// Defaults for one, two and three dimensions. Where cells are cheap, there are more.
constexpr std::array kCellsPerWavelength{160.0, 40.0, 16.0};
constexpr std::array kLeastCells{200.0, 40.0, 12.0};
constexpr std::array kPmlCells{40, 20, 10};
/// A 3D grating's PML must take orders near grazing, and is only two slabs.
constexpr int kGratingPmlCells = 16;
/// The default grid does not try to resolve the skin of a good conductor.
constexpr double kHighestDefaultIndex = 8;
constexpr double kFewestCellsPerWavelength = 7;
constexpr double kMostCellsAlongAxis = 1e9;

struct DensestMaterial {
  double index = 0;
  std::string name;
};

double index_bound(const Material& material, const RealVector& position, double frequency) {
  const Medium medium = material.at(position).at_frequency(frequency);
  return std::sqrt(medium.epsilon.magnitude() * medium.mu.magnitude());
}

/// Calls `visit` at a few points of the domain that show a material.
template <class Visit>
void survey(const Scene& scene, const Box& bounds, Visit&& visit) {
  constexpr int kPoints = 6;
  for_each_point({}, {kPoints, kPoints, kPoints}, [&](const GridPoint& p) {
    RealVector position;
    for (const Axis a : kAxes) {
      if (!scene.domain[a]) continue;
      const Interval range = scene.domain[a]->range;
      const double low = std::clamp(bounds[a].low, range.low, range.high);
      const double high = std::clamp(bounds[a].high, range.low, range.high);
      position[a] = low + (high - low) * (p[a] + 0.5) / kPoints;
    }
    const auto top = std::find_if(scene.objects.rbegin(), scene.objects.rend(),
                                  [&](const Object& object) { return object.shape->contains(position); });
    visit(top == scene.objects.rend() ? *scene.background : *top->material, position);
  });
}

DensestMaterial densest_material(const Scene& scene, double frequency) {
  DensestMaterial densest;
  const auto consider = [&](const Material& material, const RealVector& position) {
    if (material.is_perfect_conductor) return;
    const double index = index_bound(material, position, frequency);
    if (index > densest.index) densest = {index, material.name};
  };
  const auto inspect = [&](const Material& material, const Box& bounds) {
    if (material.varies_with_position) {
      survey(scene, bounds, consider);
    } else {
      consider(material, {});
    }
  };
  const Interval everywhere{-kInfinity, kInfinity};
  inspect(*scene.background, {everywhere, everywhere, everywhere});
  for (const Object& object : scene.objects) inspect(*object.material, object.shape->bounds());
  return densest;
}

int cells_for_step(const Scene& scene, Axis axis, double step) {
  const double cells = std::ceil(scene.domain[axis]->range.width() / step * (1 - 1e-10));
  if (cells > kMostCellsAlongAxis) {
    throw InputError(
        scene.grid.where,
        fmt::format("a step of {} makes {:.3g} cells along {}; check the step, the range and length_unit",
                    scene.notation.length_text(step), cells, axis_name(axis)));
  }
  return std::max(1, static_cast<int>(cells));
}

int default_pml_cells(const Domain& domain, int dimensions) {
  const auto open = std::count_if(domain.begin(), domain.end(), [](const auto& axis) {
    return axis && (axis->boundary[0] == Boundary::pml || axis->boundary[1] == Boundary::pml);
  });
  return dimensions == 3 && open == 1 ? kGratingPmlCells : kPmlCells[dimensions - 1];
}

}  // namespace

YeeGrid choose_grid(const Scene& scene, Warnings& warnings) {
  const double frequency = *std::max_element(scene.frequencies.begin(), scene.frequencies.end());
  const double wavelength = kSpeedOfLight / frequency;
  const DensestMaterial densest = densest_material(scene, frequency);
  const auto dimensions = static_cast<int>(std::count_if(scene.domain.begin(), scene.domain.end(),
                                                         [](const auto& axis) { return axis.has_value(); }));
  const double default_step =
      wavelength / std::clamp(densest.index, 1.0, kHighestDefaultIndex) / kCellsPerWavelength[dimensions - 1];

  std::array<GridAxis, 3> axes;
  double coarsest = 0;
  for (const Axis a : kAxes) {
    if (!scene.domain[a]) continue;
    const double fallback =
        std::min(default_step, scene.domain[a]->range.width() / kLeastCells[dimensions - 1]);
    axes[a] = GridAxis(*scene.domain[a], cells_for_step(scene, a, scene.grid.step[a].value_or(fallback)),
                       scene.grid.pml_cells[a].value_or(default_pml_cells(scene.domain, dimensions)));
    if (axes[a].cells() > 1) coarsest = std::max(coarsest, axes[a].step());
  }

  const double cells_per_wavelength = wavelength / densest.index / coarsest;
  if (cells_per_wavelength < kFewestCellsPerWavelength) {
    warnings.add(
        fmt::format("the grid has only {:.2g} cells per wavelength in '{}' at {}, so results may be far off; "
                    "use a smaller step, or 'pec' for a good conductor",
                    cells_per_wavelength, densest.name, format_frequency(frequency)));
  }
  return YeeGrid(axes);
}

}  // namespace afdfd
