#include "monitors/monitors.hpp"

#include <fmt/core.h>

#include "core/plain_complex.hpp"
#include "core/text.hpp"
#include "monitors/absorption.hpp"
#include "monitors/check_results.hpp"
#include "monitors/diffraction.hpp"
#include "monitors/emission.hpp"
#include "monitors/far_field.hpp"
#include "monitors/field_samples.hpp"
#include "monitors/flux.hpp"
#include "monitors/polarimetry.hpp"
#include "monitors/scattering.hpp"
#include "monitors/singular_response.hpp"
#include "monitors/whole_view.hpp"

namespace afdfd {
namespace {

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

}  // namespace

bool needs_one_wave(const Monitor& monitor) {
  return std::holds_alternative<DiffractionMonitor>(monitor.kind) ||
         std::holds_alternative<ScatteringMonitor>(monitor.kind);
}

bool applies(const Monitor& monitor, const Excitation& excitation) {
  if (std::holds_alternative<EmissionMonitor>(monitor.kind)) return excitation.plane_waves.empty();
  if (const auto* polarimetry = std::get_if<PolarimetryMonitor>(&monitor.kind))
    return serves(*polarimetry, excitation);
  return !needs_one_wave(monitor) || is_one_wave(excitation);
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
    check_results(monitor, results, observation, warnings);
    for (Result& result : results) {
      result.path.insert(result.path.begin(), monitor.name);
      for (Complex& value : result.values) {
        if (!is_finite(value)) {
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
