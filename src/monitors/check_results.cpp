#include "monitors/check_results.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "monitors/far_field.hpp"
#include "monitors/incidence.hpp"
#include "monitors/loss_map.hpp"
#include "monitors/monitors.hpp"
#include "monitors/scattering.hpp"

namespace afdfd {
namespace {

/// Its diagonal, in radians of a wave in vacuum.
double phase_across_range(const Observation& observation) {
  return 2 * vacuum_wavenumber(observation.media.frequency) * length(half_ranges(observation.scene.domain));
}

/// Whether nothing absorbs, and the scattered field is no more than noise.
bool is_empty(double scattered_share, const Observation& observation) {
  const Media& media = observation.media;
  // A field of a given strength radiates as the fourth power of a small range's size.
  return std::abs(scattered_share) < 1e-18 * std::pow(std::min(1.0, phase_across_range(observation)), 4) &&
         std::ranges::none_of(media.bodies,
                              [&](const Body& body) { return may_absorb(*body.material, media.frequency); });
}

/// In a small range a near field flows to and fro, and a flux is what is left of that.
void check_faint_flux(const Monitor& monitor, const Result& power, const Observation& observation,
                      Warnings& warnings) {
  if (!is_one_wave(observation.excitation) || observation.grid().dimensions() == 1 ||
      phase_across_range(observation) > 1 || power.unit != power_unit(observation.grid()))
    return;
  const double share =
      power.values[0].real() * cross_section_scale(observation).per_watt / area_of_range(observation);
  if (!(std::abs(share) <= kLeastSureShare)) return;
  warnings.add("round-off " + monitor.name,
               fmt::format("the power of monitor '{}' at {} is so small beside the incident wave's that "
                           "round-off may spoil it; for a small particle, use a 'scattering' or 'absorption' "
                           "monitor",
                           monitor.name, format_frequency(observation.media.frequency)));
}

/// Absorption is what is left of the incident flow in and out.
void check_cross_sections(const Monitor& monitor, const Results& results, const Observation& observation,
                          Warnings& warnings) {
  const double scattered = results[0].values[0].real() / area_of_range(observation);
  const double absorbed = results[1].values[0].real() / area_of_range(observation);
  if (scattered > kLeastSureShare || is_empty(scattered, observation)) return;
  std::vector<std::string> doubtful;
  if (!has_far_field(observation)) doubtful.emplace_back("scattering");
  if (absorbed <= kLeastSureShare) doubtful.insert(doubtful.end(), {"absorption", "extinction"});
  if (doubtful.empty()) return;
  warnings.add(
      "round-off " + monitor.name,
      fmt::format("the cross sections of monitor '{}' at {} are so small beside the domain that round-off "
                  "may spoil its {}; make the domain smaller",
                  monitor.name, format_frequency(observation.media.frequency), format_choices(doubtful)));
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
  if (observation.scene.method == Method::fdtd) return;  // it has its own check of round-off
  if (std::holds_alternative<ScatteringMonitor>(monitor.kind))
    check_cross_sections(monitor, results, observation, warnings);
  if (std::holds_alternative<FluxMonitor>(monitor.kind))
    check_faint_flux(monitor, results[0], observation, warnings);
}

}  // namespace afdfd
