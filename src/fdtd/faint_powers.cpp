#include "fdtd/faint_powers.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "monitors/emission.hpp"
#include "monitors/flux.hpp"
#include "monitors/monitors.hpp"
#include "monitors/scattering.hpp"

namespace afdfd {
namespace {

double impedance(const Sample& sample) { return sample.field == kElectric ? 1 : kVacuumImpedance; }

bool is_small(const Box& box, const Observation& observation) {
  constexpr double kMostRadians = 1;
  const YeeGrid& grid = observation.grid();
  return grid.dimensions() > 1 && std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
           return vacuum_wavenumber(observation.media.frequency) *
                      intersection(box[a], grid[a].range()).width() <
                  kMostRadians;
         });
}

/// Empty for a monitor that is not at risk.
Results powers_of(const Monitor& monitor, const Observation& observation, Warnings& warnings) {
  if (const auto* flux = std::get_if<FluxMonitor>(&monitor.kind);
      flux != nullptr && is_small(flux->region, observation))
    return measure(*flux, observation, warnings);
  if (std::holds_alternative<EmissionMonitor>(monitor.kind) && applies(monitor, observation.excitation))
    return {real_result({"power"}, "W", emitted_power(observation))};
  const std::vector<Object>& objects = observation.scene.objects;
  const auto* scattering = std::get_if<ScatteringMonitor>(&monitor.kind);
  if (scattering == nullptr || objects.empty() || !applies(monitor, observation.excitation) ||
      !std::all_of(objects.begin(), objects.end(),
                   [&](const Object& object) { return is_small(object.shape->bounds(), observation); }))
    return {};
  return measure(*scattering, observation, warnings);
}

}  // namespace

void check_faint_powers(const Observation& observation, double error, Warnings& warnings) {
  constexpr double kWorthAWarning = 0.02;
  for (const Monitor& monitor : observation.scene.monitors) {
    double largest = 0;
    const auto read = [&](FieldPart part, const Sample& sample) {
      const Complex value = observation.value(part, sample);
      largest = std::max(largest, std::abs(value) * impedance(sample));
      return value;
    };
    // Errors in the phase of H, and others that vary from sample to sample, all in proportion to the largest
    // field.
    const auto read_disturbed = [&](FieldPart part, const Sample& sample) {
      const Complex value = observation.value(part, sample);
      const auto index = static_cast<double>(observation.grid().index(sample) % 1009);
      const Complex turn = std::polar(1.0, index * index) +
                           (sample.field == kMagnetic ? std::polar(1.0, std::arg(value) + kPi / 2) : 0);
      return value + error * largest / impedance(sample) * turn;
    };
    const Results plain = powers_of(monitor, {observation, read}, warnings);
    const Results other = powers_of(monitor, {observation, read_disturbed}, warnings);
    double size = 0;
    double change = 0;
    for (std::size_t n = 0; n < plain.size(); ++n) {
      size = std::max(size, std::abs(plain[n].values[0]));
      change = std::max(change, std::abs(plain[n].values[0] - other[n].values[0]));
    }
    if (change <= kWorthAWarning * size) continue;
    warnings.add("faint " + monitor.name,
                 fmt::format("at {} monitor '{}' is a small difference of large flows, which round-off may "
                             "swamp; use --precision double and a 'tolerance' of 1e-9 under 'time'",
                             format_frequency(observation.media.frequency), monitor.name));
  }
}

}  // namespace afdfd
