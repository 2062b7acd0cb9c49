#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "grid/grid_medium.hpp"
#include "grid/pml.hpp"
#include "monitors/singular_response.hpp"

namespace afdfd {
namespace {

/// Of the square of a mode's wavenumber along the open axis. Its field is off by half as much.
constexpr double kMostErrorNearCutOff = 0.2;
/// Of the field on an open side. A mode with less is taken not to be driven.
constexpr double kLeastShareOfMode = 0.05;

/// The wavenumbers, up to a limit, that the sides of a closed axis allow.
std::vector<double> standing_wavenumbers(const GridAxis& axis, double bloch, double limit) {
  if (axis.is_uniform()) return {bloch};
  const double spacing = (axis.is_periodic() ? 2 : 1) * kPi / axis.range().width();
  const double first = axis.is_periodic()                                       ? bloch
                       : axis.is(0, Boundary::pec) == axis.is(1, Boundary::pec) ? 0
                                                                                : spacing / 2;
  const auto last = static_cast<int>(std::min<double>((limit + std::abs(bloch)) / spacing, axis.cells()));
  std::vector<double> wavenumbers;
  for (int m = axis.is_periodic() ? -last : 0; m <= last; ++m) {
    if (std::abs(first + m * spacing) <= limit) wavenumbers.push_back(first + m * spacing);
  }
  return wavenumbers;
}

/// The weights that take a wave's mean amplitude. Between walls they take in its mirror image too.
Stencil projection(const GridAxis& axis, Place place, double k) {
  if (axis.is_uniform()) return {{0, 1}};
  Stencil taps;
  for (int n = 0; n < axis.count(place); ++n) {
    const double phase = k * (axis.position(place, n) - axis.range().low);
    const bool is_odd = (place == kNode) == axis.is(0, Boundary::pec);
    const Complex wave = axis.is_periodic()
                             ? std::exp(kJ * phase)
                             : std::numbers::sqrt2 * (is_odd ? std::sin(phase) : std::cos(phase));
    taps.push_back({n, wave * axis.extent(place, n).width() / axis.range().width()});
  }
  return taps;
}

/// The share of |E|² + |η₀H|² in a layer of cells that belongs to one wave across it.
double share_of_mode(const Observation& observation, Axis normal, int layer, const RealVector& k) {
  double in_mode = 0;
  double in_all = 0;
  for (const Field field : kFields) {
    for (const Axis component : kAxes) {
      const Staggering place = staggering(field, component, component);
      const auto taps = [&](Axis a) {
        return a == normal ? Stencil{{layer, 1}} : projection(observation.grid()[a], place[a], k[a]);
      };
      const double scale = field == kElectric ? 1 : kVacuumImpedance;
      Complex amplitude;
      for_each_tap(taps(0), taps(1), taps(2), [&](const GridPoint& point, Complex weight) {
        const Complex value = scale * observation.value(FieldPart::total, {field, component, point});
        amplitude += weight * value;
        in_all += std::abs(weight) * std::norm(value);
      });
      in_mode += std::norm(amplitude);
    }
  }
  return in_mode / in_all;
}

void check_cut_off_at(const Observation& observation, Axis normal, Side side, Warnings& warnings) {
  const YeeGrid& grid = observation.grid();
  const int layer = grid[normal].end_cell(side);
  const std::optional<Medium> medium = observation.media.plain_layer(normal, layer);
  if (!medium || !medium->is_isotropic()) return;
  const Complex k = medium_wavenumber(*medium, observation.media.frequency);
  const Axis u = axes_across(normal)[0];
  const Axis v = axes_across(normal)[1];
  const RealVector& bloch = observation.illumination.bloch;
  const double limit = 1.2 * k.real();
  const auto shortfall = [&](Axis a, double exact) {
    return exact * exact - std::pow(grid[a].difference_wavenumber(exact), 2);
  };
  RealVector across;
  for (const double p : standing_wavenumbers(grid[u], bloch[u], limit)) {
    for (const double q : standing_wavenumbers(grid[v], bloch[v], limit)) {
      const Complex exact = k * k - p * p - q * q;
      const double error = shortfall(u, p) + shortfall(v, q);
      across[u] = p;
      across[v] = q;
      if (error <= kMostErrorNearCutOff * std::abs(exact) ||
          !(share_of_mode(observation, normal, layer, across) > kLeastShareOfMode))
        continue;
      warnings.add("cut-off",
                   fmt::format("at {} source '{}' drives a wave that is at or near grazing, or its "
                               "cut-off, in {}, so the fields may be far off; move the frequency a "
                               "little, or refine the grid",
                               format_frequency(observation.media.frequency), observation.excitation.name,
                               pml_name(normal, side)));
      return;
    }
  }
}

}  // namespace

void check_cut_off(const Observation& observation, Warnings& warnings) {
  const std::vector<Axis> open = observation.grid().axes_with_pml();
  if (open.size() != 1 || observation.grid().dimensions() == 1) return;
  // That monitor warns of a plane wave's grazing orders itself.
  const std::vector<Monitor>& monitors = observation.scene.monitors;
  const auto has_orders = [](const Monitor& one) {
    return std::holds_alternative<DiffractionMonitor>(one.kind);
  };
  if (is_one_wave(observation.excitation) && std::any_of(monitors.begin(), monitors.end(), has_orders))
    return;
  for (const Side side : kSides) {
    if (observation.grid()[open[0]].is(side, Boundary::pml))
      check_cut_off_at(observation, open[0], side, warnings);
  }
}

}  // namespace afdfd
