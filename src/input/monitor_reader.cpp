#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "input/scene_limits.hpp"
#include "input/sections.hpp"
#include "input/series.hpp"
#include "monitors/absorption.hpp"
#include "monitors/far_field.hpp"
#include "monitors/observation.hpp"

namespace afdfd {
namespace {

/// A region must meet the range. With `must_fit`, its finite ends must lie in the range too.
Box read_region(const Record& record, const Domain& domain, Scope& scope, bool must_fit) {
  Box region = read_box(record, scope);
  for (const Axis a : kAxes) {
    Interval& span = region[a];
    if (std::isinf(span.low) && std::isinf(span.high)) continue;
    const Value value = record[kAxisKeys[a]];
    if (!domain[a]) {
      if (span.width() > 0)
        value.fail(fmt::format("'domain' has no {} axis, so a region has no extent along it; leave this out",
                               axis_name(a)));
      continue;
    }
    const Interval range = domain[a]->range;
    const double slack = kRangeSlack * range.width();
    const auto sticks_out = [&](double end) {
      return std::isfinite(end) && (end < range.low - slack || end > range.high + slack);
    };
    const bool misses = span.high < range.low - slack || span.low > range.high + slack;
    if (misses || (must_fit && (sticks_out(span.low) || sticks_out(span.high)))) {
      value.fail(fmt::format(
          "this region reaches outside the domain's range along {}, from {} to {}; move it or widen the "
          "range",
          axis_name(a), scope.notation().length_text(range.low), scope.notation().length_text(range.high)));
    }
    const bool is_part = span.low > range.low + slack || span.high < range.high - slack;
    if (domain[a]->is_periodic() && is_part && (sticks_out(span.low) || sticks_out(span.high))) {
      scope.doubt(value.where(),
                  fmt::format("this region is cut off at the end of the period along {}, and does "
                              "not wrap as an object would; move the range, or use two monitors",
                              axis_name(a)));
    }
    span = {std::clamp(span.low, range.low, range.high), std::clamp(span.high, range.low, range.high)};
  }
  return region;
}

Box read_flux_region(const Record& record, const Domain& domain, Scope& scope) {
  const Box asked = read_box(record, scope);
  int flat_axes = 0;
  int flat_domain_axes = 0;
  for (const Axis a : kAxes) {
    flat_axes += asked[a].width() == 0 ? 1 : 0;
    flat_domain_axes += asked[a].width() == 0 && domain[a] ? 1 : 0;
  }
  if (flat_domain_axes > 1 || (flat_domain_axes == 0 && flat_axes > 1)) {
    throw InputError(record.where(),
                     "a 'flux' region must be a plane or a box, so only one axis may have zero width");
  }
  return read_region(record, domain, scope, flat_axes == 0);
}

Box read_energy_region(const Record& record, const Domain& domain, Scope& scope) {
  const Box region = read_region(record, domain, scope, false);
  for (const Axis a : kAxes) {
    if (!domain[a] || region[a].width() > 0) continue;
    record[kAxisKeys[a]].fail(
        fmt::format("this region has no width along {} within the domain, so it holds no energy; widen it",
                    axis_name(a)));
  }
  return region;
}

std::vector<double> read_pattern_angles(const std::optional<Value>& value, Scope& scope) {
  if (!value) return {};
  return read_series(*value, kMostAngles, scope,
                     [&](const Value& angle) { return scope.real(angle, Quantity::angle); });
}

FarFieldMonitor read_far_field(const Record& record, const Domain& domain, Scope& scope) {
  if (const auto theta = record.find("theta"); theta && count_axes(domain) == 2) {
    const auto [u, v] = axes_across(
        static_cast<Axis>(std::find(domain.begin(), domain.end(), std::nullopt) - domain.begin()));
    theta->fail(
        fmt::format("a pattern in 2D has only the angle 'phi', which runs from +{} toward +{}; use that",
                    axis_name(u), axis_name(v)));
  }
  FarFieldMonitor monitor;
  read_all([&] { monitor.region = read_region(record, domain, scope, true); },
           [&] { monitor.theta = read_pattern_angles(record.find("theta"), scope); },
           [&] { monitor.phi = read_pattern_angles(record.find("phi"), scope); });
  for (const Axis a : kAxes) {
    if (monitor.region[a].width() == 0)
      record[kAxisKeys[a]].fail(
          "a 'far_field' region is a box around the objects, so it cannot be flat; widen it, or leave it "
          "out");
  }
  scope.need(ScenePart::domain);
  const std::vector<Dimension> axes = pattern_axes(monitor, domain);
  if (axes.size() > 1) monitor.theta = axes.front().coordinates;
  monitor.phi = axes.back().coordinates;
  if (monitor.theta.size() * monitor.phi.size() > kMostDirections)
    throw InputError(
        record.where(),
        fmt::format("this pattern has over {} million directions; give 'theta' or 'phi' fewer angles",
                    kMostDirections / 1'000'000));
  return monitor;
}

/// Once each.
std::vector<std::string> read_chosen_names(const Value& value, const std::vector<std::string>& known,
                                           const char* what) {
  std::vector<std::string> names;
  const std::set<std::string_view> all(known.begin(), known.end());
  std::set<std::string> chosen;
  read_each(value.one_or_more(), [&](const Value& item) {
    if (!all.contains(item.text()))
      item.fail(fmt::format("the scene has no {} '{}'{}", what, item.text(), suggestion(item.text(), known)));
    if (chosen.insert(item.text()).second) names.push_back(item.text());
  });
  return names;
}

AbsorptionMonitor read_absorption(const Record& record, const Scene& scene) {
  const std::vector<std::string> all = object_names(scene);
  const std::optional<Value> chosen = record.find("objects");
  return {chosen ? read_chosen_names(*chosen, all, "object") : all};
}

PolarimetryMonitor read_polarimetry(const Record& record, const Scene& scene) {
  const Domain& domain = scene.domain;
  const auto is_closed = [](const std::optional<DomainAxis>& axis) {
    return axis && !axis->has_pml() && !axis->is_periodic();
  };
  if (count_open_axes(domain) != 1 || std::any_of(domain.begin(), domain.end(), is_closed)) {
    throw InputError(record.where(),
                     "a 'polarimetry' monitor needs pml along exactly one axis, and no walls along the "
                     "others, which would "
                     "forbid one polarisation; make them periodic");
  }
  std::vector<std::string> waves;
  for (const Excitation& excitation : scene.excitations) {
    if (is_one_wave(excitation)) waves.push_back(excitation.name);
  }
  if (waves.empty())
    throw InputError(record.where(), "a 'polarimetry' monitor needs a source that is a single plane wave");
  const std::optional<Value> chosen = record.find("sources");
  return {chosen ? read_chosen_names(*chosen, waves, "single plane wave") : std::vector<std::string>{}};
}

Monitor read_monitor(const Entry& entry, const Scene& scene, Scope& scope) {
  enum Type {
    kDiffraction,
    kScattering,
    kProbe,
    kFlux,
    kFields,
    kResonance,
    kEnergy,
    kFarField,
    kAbsorption,
    kEmission,
    kPolarimetry
  };
  const std::array<std::vector<std::string>, 11> keys{{{"type"},
                                                       {"type"},
                                                       {"type", "at", "field"},
                                                       {"type", "x", "y", "z", "field"},
                                                       {"type", "x", "y", "z", "field", "tensors", "every"},
                                                       {"type", "of"},
                                                       {"type", "x", "y", "z", "every"},
                                                       {"type", "theta", "phi", "x", "y", "z"},
                                                       {"type", "objects"},
                                                       {"type"},
                                                       {"type", "sources"}}};
  const Domain& domain = scene.domain;
  const std::string what = fmt::format("monitor '{}'", entry.key);
  const std::size_t type = std::min<std::size_t>(
      kPolarimetry, type_of(entry.value, what,
                            {"diffraction", "scattering", "probe", "flux", "fields", "resonance", "energy",
                             "far_field", "absorption", "emission", "polarimetry", "jones"}));
  const Record record(entry.value, what, keys[type]);
  // These keys mean the same in each type that has them.
  FieldPart part = FieldPart::total;
  bool with_tensors = false;
  Cadence cadence;
  Errors errors;
  errors.attempt([&] {
    record.read_given({
        {"field",
         [&](const Value& value) {
           part = static_cast<FieldPart>(value.choice({"total", "scattered"}));
         }},
        {"tensors", [&](const Value& value) { with_tensors = value.flag(); }},
        {"every", [&](const Value& value) { cadence = read_cadence(value, scope); }},
    });
  });
  const auto read_kind = [&]() -> Monitor::Kind {
    switch (type) {
      case kDiffraction:
        return DiffractionMonitor{};
      case kScattering:
        return ScatteringMonitor{};
      case kProbe:
        return ProbeMonitor{read_point(record["at"], domain, scope), part};
      case kFlux:
        return FluxMonitor{read_flux_region(record, domain, scope), part};
      case kFields:
        return FieldsMonitor{read_region(record, domain, scope, false), part, with_tensors, cadence};
      case kResonance:
        return ResonanceMonitor{};
      case kFarField:
        return read_far_field(record, domain, scope);
      case kAbsorption:
        scope.need(ScenePart::objects);
        return read_absorption(record, scene);
      case kEmission:
        return EmissionMonitor{};
      case kPolarimetry:
        scope.need(ScenePart::domain);
        scope.need(ScenePart::sources);
        return read_polarimetry(record, scene);
      default:
        return EnergyMonitor{read_energy_region(record, domain, scope), cadence};
    }
  };
  Monitor monitor{entry.key, {}, entry.where};
  errors.attempt([&] { monitor.kind = read_kind(); });
  errors.raise();
  return monitor;
}

ResonanceMonitor read_resonance(const Entry& entry, const MonitorIndex& others, const Scene& scene,
                                Scope& scope) {
  constexpr std::size_t kFewestFrequencies = 5;
  const Record record(entry.value, fmt::format("monitor '{}'", entry.key), {"type", "of"});
  ResonanceMonitor monitor;
  read_all([&] { monitor.curve = read_result_formula(record["of"], others, scope); },
           [&] {
             if (scope.has(ScenePart::frequencies) && scene.frequencies.size() < kFewestFrequencies)
               entry.value.fail(
                   "a 'resonance' monitor needs a spectrum; give 'frequency' as {from, to, count}, with a "
                   "count of at least 5");
           });
  return monitor;
}

}  // namespace

std::vector<Monitor> read_monitors(const std::vector<Entry>& entries, const Scene& scene, Scope& scope,
                                   Errors& errors) {
  std::vector<Monitor> monitors;
  std::map<std::size_t, const Entry*> resonances;
  errors.attempt([&] {
    read_each(entries, [&](const Entry& entry) {
      monitors.push_back(read_monitor(entry, scene, scope));
      if (std::holds_alternative<ResonanceMonitor>(monitors.back().kind))
        resonances[monitors.size() - 1] = &entry;
    });
  });
  // A resonance may use any monitor of another type.
  MonitorIndex others = index_of_monitors(entries, monitors);
  for (const auto& [place, entry] : resonances) others.erase(entry->key);
  errors.attempt([&] {
    read_each(resonances, [&](const auto& resonance) {
      monitors[resonance.first].kind = read_resonance(*resonance.second, others, scene, scope);
    });
  });
  return monitors;
}

MonitorIndex index_of_monitors(const std::vector<Entry>& entries, const std::vector<Monitor>& monitors) {
  MonitorIndex index;
  for (const Monitor& monitor : monitors) index.emplace(monitor.name, &monitor);
  for (const Entry& entry : entries) index.emplace(entry.key, nullptr);
  return index;
}

}  // namespace afdfd
