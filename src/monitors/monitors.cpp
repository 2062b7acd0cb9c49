#include "monitors/monitors.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "monitors/absorption.hpp"
#include "monitors/diffraction.hpp"
#include "monitors/emission.hpp"
#include "monitors/far_field.hpp"
#include "monitors/field_samples.hpp"
#include "monitors/flux.hpp"
#include "monitors/huygens_surface.hpp"
#include "monitors/incidence.hpp"
#include "monitors/polarimetry.hpp"
#include "monitors/singular_response.hpp"
#include "monitors/whole_view.hpp"

namespace afdfd {
namespace {

void check_far_side_is_clear(const Monitor& monitor, const Setting& setting) {
  const std::vector<Axis> open = setting.grid().axes_with_pml();
  if (open.size() > 1) return;  // the total-field surface has already been found clear
  const GridAxis& axis = setting.grid()[open[0]];
  const auto low = setting.media.plain_layer(open[0], axis.end_cell(0));
  const auto high = setting.media.plain_layer(open[0], axis.end_cell(1));
  if (!low || !high || !low->matches(*high) || axis.is_wall(0) || axis.is_wall(1)) {
    throw InputError(monitor.where,
                     "cross sections need the same open medium all around the scatterer; for a layer on "
                     "a substrate or a wall, use a 'diffraction' monitor");
  }
}

void check_wave_monitor(const Monitor& monitor, const Setting& setting) {
  if (!setting.incident_wave().is_lossless()) {
    throw InputError(monitor.where,
                     "the plane wave starts in a medium with loss or gain, where the incident power is "
                     "not defined; start it in a lossless one, or use 'flux' or 'probe'");
  }
  if (length(setting.incident_wave().poynting()) < 1e-20) {
    throw InputError(monitor.where,
                     fmt::format("the waves of source '{}' cancel each other", setting.excitation.name));
  }
  if (std::holds_alternative<ScatteringMonitor>(monitor.kind)) {
    check_far_side_is_clear(monitor, setting);
  } else if (setting.grid().axes_with_pml().size() != 1) {
    throw InputError(monitor.where,
                     "a 'diffraction' monitor needs pml along exactly one axis; make the others "
                     "periodic, or use a 'scattering' monitor");
  }
}

bool needs_one_wave(const Monitor& monitor) {
  return std::holds_alternative<DiffractionMonitor>(monitor.kind) ||
         std::holds_alternative<ScatteringMonitor>(monitor.kind);
}

void check_emission(const Monitor& monitor, const Setting& setting, Warnings& warnings) {
  const std::vector<Excitation>& all = setting.scene.excitations;
  if (applies(monitor, setting.excitation)) return check_emitters(monitor, setting, warnings);
  if (std::none_of(all.begin(), all.end(),
                   [&](const Excitation& other) { return applies(monitor, other); })) {
    throw InputError(monitor.where, fmt::format("monitor '{}' needs a source that is only dipoles; for other "
                                                "sources, use 'flux' or 'absorption'",
                                                monitor.name));
  }
  warnings.add(fmt::format("monitor '{}' has no results for source '{}', which is not only dipoles",
                           monitor.name, setting.excitation.name));
}

void check_absorption(const Monitor& monitor, const Setting& setting, Warnings& warnings) {
  warn_of_dipoles_in_loss(monitor, setting, warnings);
  if (!is_one_wave(setting.excitation) || setting.incident_wave().is_lossless()) return;
  warnings.add(
      fmt::format("source '{}' starts in a medium with loss or gain, where the incident power is not "
                  "defined, so monitor '{}' gives only powers",
                  setting.excitation.name, monitor.name));
}

/// It is measured once all frequencies are done.
Results measure(const ResonanceMonitor& /*monitor*/, const Observation& /*observation*/,
                Warnings& /*warnings*/) {
  return {};
}

/// It has no meaning at one frequency.
Results measure(const EnergyMonitor& /*monitor*/, const Observation& /*observation*/,
                Warnings& /*warnings*/) {
  return {};
}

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
  const bool is_empty = scattered < 1e-18;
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

bool applies(const Monitor& monitor, const Excitation& excitation) {
  if (std::holds_alternative<EmissionMonitor>(monitor.kind)) return excitation.plane_waves.empty();
  if (const auto* polarimetry = std::get_if<PolarimetryMonitor>(&monitor.kind))
    return serves(*polarimetry, excitation);
  return !needs_one_wave(monitor) || is_one_wave(excitation);
}

void check_monitors(const Setting& solved, Warnings& warnings) {
  const WholeView whole(solved);
  const Setting setting = whole.setting();
  const std::vector<Excitation>& all = setting.scene.excitations;
  for (const Monitor& monitor : setting.scene.monitors) {
    if (const auto* far_field = std::get_if<FarFieldMonitor>(&monitor.kind))
      HuygensSurface(setting.grid(), far_field->region).check(monitor, setting);
    if (std::holds_alternative<EmissionMonitor>(monitor.kind)) check_emission(monitor, setting, warnings);
    if (std::holds_alternative<AbsorptionMonitor>(monitor.kind)) check_absorption(monitor, setting, warnings);
    if (std::holds_alternative<PolarimetryMonitor>(monitor.kind) && applies(monitor, setting.excitation))
      check_wave_monitor(monitor, setting);
    if (!needs_one_wave(monitor)) continue;
    if (is_one_wave(setting.excitation)) {
      check_wave_monitor(monitor, setting);
    } else if (std::any_of(all.begin(), all.end(), is_one_wave)) {
      warnings.add(
          fmt::format("monitor '{}' has no results for source '{}', which is not a single plane wave",
                      monitor.name, setting.excitation.name));
    } else {
      throw InputError(monitor.where,
                       fmt::format("monitor '{}' needs a source that is a single plane wave; for other "
                                   "sources, use 'flux' or 'probe'",
                                   monitor.name));
    }
  }
}

std::vector<Result> rehearse(const Monitor& monitor, const Observation& solved) {
  if (!applies(monitor, solved.excitation)) return {};
  const WholeView whole(solved);
  const Observation observation = whole.observe(solved.value);
  Warnings unheard;
  return std::visit([&](const auto& kind) { return measure(kind, observation, unheard); }, monitor.kind);
}

std::vector<Result> measure_monitors(const Observation& solved, Warnings& warnings) {
  if (solved.scene.method == Method::fdfd) {
    check_cavity(solved, warnings);
    check_cut_off(solved, warnings);
  }
  const WholeView whole(solved);
  const Observation observation = whole.observe(solved.value);
  std::vector<Result> all;
  for (const Monitor& monitor : observation.scene.monitors) {
    if (!applies(monitor, observation.excitation)) continue;
    Results results =
        std::visit([&](const auto& kind) { return measure(kind, observation, warnings); }, monitor.kind);
    check_balance(monitor, results, observation, warnings);
    check_round_off(monitor, results, observation, warnings);
    for (Result& result : results) {
      result.path.insert(result.path.begin(), monitor.name);
      for (Complex& value : result.values) {
        if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) {
          throw RunError(fmt::format("{} is not finite for source '{}' at {}", result.name(),
                                     observation.excitation.name,
                                     format_frequency(observation.media.frequency)));
        }
        value = observation.scene.notation.convert(value) + Complex(0, 0);  // adding zero turns -0 into 0
      }
      all.push_back(std::move(result));
    }
  }
  return all;
}

}  // namespace afdfd
