#include "monitors/check_results.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "monitors/loss_map.hpp"
#include "monitors/monitors.hpp"

namespace afdfd {
namespace {

/// About that of one side of the range, in the units of a cross section.
double area_of_range(const Observation& observation) {
  const YeeGrid& grid = observation.grid();
  return std::pow(grid[grid.axes_with_pml()[0]].range().width() / observation.scene.notation.metres_per_unit,
                  grid.dimensions() - 1);
}

/// Absorption is what is left of the incident flow in and out, which a solve knows to about 1e-10. The time
/// domain has a check of its own.
void check_round_off(const Monitor& monitor, const Results& results, const Observation& observation,
                     Warnings& warnings) {
  if (!std::holds_alternative<ScatteringMonitor>(monitor.kind) || observation.scene.method == Method::fdtd)
    return;
  const double scattered = results[0].values[0].real() / area_of_range(observation);
  const double absorbed = results[1].values[0].real() / area_of_range(observation);
  const bool is_empty =
      scattered < 1e-18 && std::ranges::none_of(observation.media.bodies, [&](const Body& body) {
        return may_absorb(*body.material, observation.media.frequency);
      });
  if (is_empty || std::max(scattered, absorbed) > 1e-8) return;
  warnings.add(
      "round-off " + monitor.name,
      fmt::format("the cross sections of monitor '{}' at {} are so small beside the domain that round-off "
                  "may spoil its absorption and extinction; make the domain smaller",
                  monitor.name, format_frequency(observation.media.frequency)));
}

/// In a passive scene, power that appears from nowhere shows how far off the results are.
void check_balance(const Monitor& monitor, const Results& results, const Observation& observation,
                   Warnings& warnings) {
  constexpr double kMostExcess = 1e-3;
  const std::vector<Body>& bodies = observation.media.bodies;
  if (!needs_one_wave(monitor) ||
      std::any_of(bodies.begin(), bodies.end(), [](const Body& body) { return body.material->may_amplify; }))
    return;
  if (observation.incident_wave().has_lossy_layers()) return;  // a shadow lowers their absorption
  const double first = results[0].values[0].real();
  const double second = results[1].values[0].real();
  const bool diffracts = std::holds_alternative<DiffractionMonitor>(monitor.kind);
  // Round-off alone gives an empty scene cross sections of about this size.
  const double noise = (observation.scene.method == Method::fdtd ? 1e-6 : 1e-9) * area_of_range(observation);
  if (diffracts ? first + second <= 1 + kMostExcess
                : std::min(first, second) >= -kMostExcess * std::max(first, second) - noise)
    return;
  warnings.add("balance " + monitor.name,
               fmt::format("monitor '{}' has {} for source '{}' at {}, though nothing amplifies; look for an "
                           "order near grazing, a thin PML or an object too near it",
                           monitor.name,
                           diffracts ? fmt::format("R + T = {:.4f}, above 1,", first + second)
                                     : "a negative cross section",
                           observation.excitation.name, format_frequency(observation.media.frequency)));
}

}  // namespace

void check_results(const Monitor& monitor, const Results& results, const Observation& observation,
                   Warnings& warnings) {
  check_balance(monitor, results, observation, warnings);
  check_round_off(monitor, results, observation, warnings);
}

}  // namespace afdfd
