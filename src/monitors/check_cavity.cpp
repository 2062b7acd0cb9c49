#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "grid/components.hpp"
#include "grid/point_weights.hpp"
#include "monitors/singular_response.hpp"

namespace afdfd {
namespace {

/// The share of the field that the shift of a resonance may change before there is a warning.
constexpr double kMostErrorInCavity = 0.1;

/// E or η₀H times a dipole's moment, with a magnetic one in A·m too, summed over the components.
Complex reaction_at(const Observation& observation, const Dipole& dipole, const RealVector& position) {
  const Field field = field_of(dipole);
  Complex sum;
  for (const Axis a : kAxes) {
    if (dipole.moment[a] == 0.0) continue;
    for (const auto& [point, weight] :
         point_weights(observation.media, field, a, position, observation.illumination.bloch))
      sum += std::conj(dipole.moment[a]) * weight * observation.value(FieldPart::total, {field, a, point});
  }
  return sum;
}

/// The same with the mean of the field a little way off along each axis, in which the dipole's own static
/// field cancels.
Complex reaction_around(const Observation& observation, const Dipole& dipole) {
  const YeeGrid& grid = observation.grid().whole();
  double reach = 0;
  for (const Axis a : kAxes) {
    if (grid[a].cells() > 1) reach = std::max(reach, 2 * grid[a].width(grid[a].cell_at(dipole.position[a])));
  }
  Complex sum;
  for (const Axis a : kAxes) {
    if (grid[a].is_uniform()) continue;
    for (const double way : {-reach, reach}) {
      RealVector position = dipole.position + way * unit_vector(a);
      if (!grid[a].is_periodic())
        position[a] = std::clamp(position[a], grid[a].range().low, grid[a].range().high);
      sum += reaction_at(observation, dipole, position);
    }
  }
  return sum / (2.0 * grid.dimensions());
}

/// Conductors may close a cavity within an open domain. Then no power leaves the dipoles.
bool may_be_closed(const Observation& observation) {
  if (observation.grid().axes_with_pml().empty()) return true;
  if (!observation.media.conductors.any()) return false;
  Complex reaction;
  for (const Dipole& dipole : observation.excitation.dipoles)
    reaction += reaction_at(observation, dipole, dipole.position);
  return std::abs(reaction.real()) < 1e-4 * std::abs(reaction);
}

/// Integrals over the cells that hold any field.
struct CavityField {
  explicit CavityField(const Observation& observation) {
    const YeeGrid& grid = observation.grid();
    grid.for_each_range_cell([&](const GridPoint& cell) { add(observation, cell); });
  }

  void add(const Observation& observation, const GridPoint& cell) {
    const YeeGrid& grid = observation.grid();
    const std::array tensors{observation.media.cell(kElectric, cell).tensor,
                             observation.media.cell(kMagnetic, cell).tensor};
    if (tensors[kElectric] == nullptr || tensors[kMagnetic] == nullptr) return;
    double size = grid.copies();
    double squared_width = 0;
    for (const Axis a : kAxes) {
      const double width = grid[a].is_uniform() ? 1 : grid[a].width(cell[a]);
      size *= width;
      if (grid.whole()[a].cells() > 1) squared_width += width * width / grid.dimensions();
    }
    std::array<double, 2> here{};
    for (const Field field : kFields) {
      for (const Axis a : kAxes) {
        here[field] += size * std::abs((*tensors[field])(a, a)) *
                       std::norm(observation.value(FieldPart::total, {field, a, cell}));
      }
    }
    here[kMagnetic] *= kVacuumImpedance * kVacuumImpedance;
    const double both = here[kElectric] + here[kMagnetic];
    if (both == 0) return;
    const double squared_index = tensors[kElectric]->magnitude() * tensors[kMagnetic]->magnitude();
    volume += size;
    optical_volume += size * std::pow(squared_index, grid.dimensions() / 2.0);
    for (const Field field : kFields) energy[field] += here[field];
    weighted_width += both * squared_index * squared_width;
  }

  double volume = 0;
  double optical_volume = 0;
  /// ∫ ε|E|² and ∫ μ|η₀H|².
  std::array<double, 2> energy{};
  /// Their sum, weighted by (nΔ)².
  double weighted_width = 0;
};

}  // namespace

void check_cavity(const Observation& observation, Warnings& warnings) {
  const Excitation& excitation = observation.excitation;
  if (!excitation.plane_waves.empty() || !may_be_closed(observation)) return;
  const CavityField field(observation);
  const int dimensions = observation.grid().dimensions();
  const double k0 = vacuum_wavenumber(observation.media.frequency);
  // A mode has as much of each. A dipole's own near field has mostly one.
  const double energy = std::min(field.energy[kElectric], field.energy[kMagnetic]);
  if (energy == 0) return;

  Complex reaction;
  double squared_moment = 0;
  for (const Dipole& dipole : excitation.dipoles) {
    reaction += reaction_around(observation, dipole);
    squared_moment += std::pow(length(dipole.moment) * (dipole.is_magnetic ? 1 : kVacuumImpedance), 2);
  }
  // All of these are shares of the frequency. The grid lowers a resonance by (kΔ)²/24 if its waves run along
  // an axis, and by half of that along a diagonal.
  const double shift = k0 * k0 * field.weighted_width / (field.energy[kElectric] + field.energy[kMagnetic]) /
                       (dimensions == 1 ? 24 : 48);
  const double detuning = kVacuumImpedance * std::abs(reaction) / (2 * k0 * energy);
  if (kMostErrorInCavity * detuning > shift) return;
  // The reaction vanishes between two resonances too, but there the field is not strong. This is the detuning
  // at which a mode of average coupling would hold so much, and Weyl's mean spacing of the modes.
  const double weakness = std::sqrt(squared_moment / (field.volume * energy)) / (2 * k0);
  const double spacing =
      std::array{kPi, 2 * kPi, kPi * kPi}[dimensions - 1] / (std::pow(k0, dimensions) * field.optical_volume);
  if (weakness > std::max(std::min(spacing, 0.5) / 4, shift / kMostErrorInCavity)) return;
  warnings.add("cavity",
               fmt::format("at {} source '{}' drives a closed cavity within about {:.2g}% of a resonance, "
                           "which this grid may misplace by {:.2g}%, so the fields may be far off; add loss, "
                           "move the frequency, or refine the grid",
                           format_frequency(observation.media.frequency), excitation.name, 100 * detuning,
                           100 * shift));
}

}  // namespace afdfd
