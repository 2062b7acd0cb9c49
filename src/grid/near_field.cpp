#include "grid/near_field.hpp"

#include "core/constants.hpp"

namespace afdfd {
namespace {

/// In wavelengths.
constexpr double kSafeDistance = 0.1;
/// Cells cost more in 3D.
constexpr double kGrowthInPlane = 1.3;
constexpr double kGrowthInSpace = 1.8;
constexpr double kMostNearGrowth = 2.5;

}  // namespace

double clearance_of_pml(const Scene& scene, Axis axis) {
  const DomainAxis& domain = *scene.domain[axis];
  double clearance = kInfinity;
  if (count_open_axes(scene.domain) < 2) return clearance;
  const auto include = [&](double centre) {
    if (!(centre >= domain.range.low && centre <= domain.range.high)) return;
    if (domain.boundary[0] == Boundary::pml) clearance = std::min(clearance, centre - domain.range.low);
    if (domain.boundary[1] == Boundary::pml) clearance = std::min(clearance, domain.range.high - centre);
  };
  for (const Object& object : scene.objects) include(object.shape->bounds()[axis].centre());
  for (const Excitation& excitation : scene.excitations) {
    for (const Dipole& dipole : excitation.dipoles) include(dipole.position[axis]);
  }
  return clearance;
}

Spacer design_spacer(double clearance, double step, double wavelength, int dimensions, int most_cells) {
  const double steps = (kSafeDistance * wavelength - clearance) / step;
  if (steps <= 1) return {};
  const auto cells_needed = [&](double growth, double length) {
    return std::ceil(std::log1p((growth - 1) * length) / std::log(growth));
  };
  double growth = dimensions == 3 ? kGrowthInSpace : kGrowthInPlane;
  while (cells_needed(growth, steps) > most_cells && growth < kMostNearGrowth) growth += 0.05;
  const double cells = std::min<double>(cells_needed(growth, steps), most_cells);
  return {static_cast<int>(cells), growth, cells >= cells_needed(growth, steps / 2)};
}

}  // namespace afdfd
