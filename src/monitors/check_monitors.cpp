#include <fmt/core.h>

#include <algorithm>

#include "monitors/emission.hpp"
#include "monitors/huygens_surface.hpp"
#include "monitors/monitors.hpp"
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

/// For a source that the monitor does not apply to. That is an error only if it applies to none.
void pass_over_source(const Monitor& monitor, const Setting& setting, std::string_view needed,
                      std::string_view alternative, Warnings& warnings) {
  const auto is_served = [&](const Excitation& other) { return applies(monitor, other); };
  if (std::ranges::none_of(setting.scene.excitations, is_served)) {
    throw InputError(
        monitor.where,
        fmt::format("monitor '{}' needs a source that is {}; for other sources, use 'flux' or '{}'",
                    monitor.name, needed, alternative));
  }
  warnings.add(fmt::format("monitor '{}' has no results for source '{}', which is not {}", monitor.name,
                           setting.excitation.name, needed));
}

void check_emission(const Monitor& monitor, const Setting& setting, Warnings& warnings) {
  if (applies(monitor, setting.excitation)) return check_emitters(monitor, setting, warnings);
  pass_over_source(monitor, setting, "only dipoles", "absorption", warnings);
}

void check_absorption(const Monitor& monitor, const Setting& setting, Warnings& warnings) {
  warn_of_dipoles_in_loss(monitor, setting, warnings);
  if (!is_one_wave(setting.excitation) || setting.incident_wave().is_lossless()) return;
  warnings.add(
      fmt::format("source '{}' starts in a medium with loss or gain, where the incident power is not "
                  "defined, so monitor '{}' gives only powers",
                  setting.excitation.name, monitor.name));
}

}  // namespace

void check_monitors(const Setting& solved, Warnings& warnings) {
  const WholeView whole(solved);
  const Setting setting = whole.setting();
  for (const Monitor& monitor : setting.scene.monitors) {
    if (const auto* far_field = std::get_if<FarFieldMonitor>(&monitor.kind))
      HuygensSurface(setting.grid(), far_field->region).check(monitor, setting);
    if (std::holds_alternative<EmissionMonitor>(monitor.kind)) check_emission(monitor, setting, warnings);
    if (std::holds_alternative<AbsorptionMonitor>(monitor.kind)) check_absorption(monitor, setting, warnings);
    if (!needs_one_wave(monitor) && !std::holds_alternative<PolarimetryMonitor>(monitor.kind)) continue;
    if (applies(monitor, setting.excitation)) {
      check_wave_monitor(monitor, setting);
    } else if (needs_one_wave(monitor)) {
      pass_over_source(monitor, setting, "a single plane wave", "probe", warnings);
    }
  }
}

}  // namespace afdfd
