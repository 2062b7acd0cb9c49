#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "input/sections.hpp"
#include "input/series.hpp"
#include "monitors/absorption.hpp"
#include "monitors/far_field.hpp"
#include "monitors/incidence.hpp"

namespace afdfd {
namespace {

FieldPart read_part(const Record& record) {
  const std::optional<Value> field = record.find("field");
  return field && field->choice({"total", "scattered"}) == 1 ? FieldPart::scattered : FieldPart::total;
}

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
    span = {std::clamp(span.low, range.low, range.high), std::clamp(span.high, range.low, range.high)};
  }
  return region;
}

FluxMonitor read_flux(const Record& record, const Domain& domain, Scope& scope) {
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
  return {read_region(record, domain, scope, flat_axes == 0), read_part(record)};
}

EnergyMonitor read_energy(const Record& record, const Domain& domain, Scope& scope) {
  const Box region = read_region(record, domain, scope, false);
  for (const Axis a : kAxes) {
    if (!domain[a] || region[a].width() > 0) continue;
    record[kAxisKeys[a]].fail(
        fmt::format("this region has no width along {} within the domain, so it holds no energy; widen it",
                    axis_name(a)));
  }
  return {region, read_cadence(record.find("every"), scope)};
}

/// One value, a list, or {from, to, count}.
std::vector<double> read_pattern_angles(const std::optional<Value>& value, Scope& scope) {
  constexpr int kMostAngles = 100'000;
  std::vector<double> angles;
  if (value && value->is_map()) {
    const Range range(*value);
    const double from = scope.real(range.record["from"], Quantity::angle);
    return range.between(from, scope.real(range.record["to"], Quantity::angle), kMostAngles, scope);
  }
  for (const Value& item : value ? value->one_or_more() : std::vector<Value>{})
    angles.push_back(scope.real(item, Quantity::angle));
  return angles;
}

FarFieldMonitor read_far_field(const Record& record, const Domain& domain, Scope& scope) {
  constexpr std::size_t kMostDirections = 2'000'000;
  if (const auto theta = record.find("theta"); theta && count_axes(domain) == 2) {
    const auto [u, v] = axes_across(
        static_cast<Axis>(std::find(domain.begin(), domain.end(), std::nullopt) - domain.begin()));
    theta->fail(
        fmt::format("a pattern in 2D has only the angle 'phi', which runs from +{} toward +{}; use that",
                    axis_name(u), axis_name(v)));
  }
  FarFieldMonitor monitor{read_region(record, domain, scope, true),
                          read_pattern_angles(record.find("theta"), scope),
                          read_pattern_angles(record.find("phi"), scope)};
  for (const Axis a : kAxes) {
    if (monitor.region[a].width() == 0)
      record[kAxisKeys[a]].fail(
          "a 'far_field' region is a box around the objects, so it cannot be flat; widen it, or leave it "
          "out");
  }
  const std::vector<Dimension> axes = pattern_axes(monitor, domain);
  if (axes.size() > 1) monitor.theta = axes.front().coordinates;
  monitor.phi = axes.back().coordinates;
  if (monitor.theta.size() * monitor.phi.size() > kMostDirections)
    throw InputError(record.where(),
                     "this pattern has over 2 million directions; give 'theta' or 'phi' fewer angles");
  return monitor;
}

/// Once each.
std::vector<std::string> read_chosen_names(const Value& value, const std::vector<std::string>& known,
                                           const char* what) {
  std::vector<std::string> names;
  for (const Value& item : value.one_or_more()) {
    if (std::find(known.begin(), known.end(), item.text()) == known.end())
      item.fail(fmt::format("the scene has no {} '{}'{}", what, item.text(),
                            known.empty() ? "" : suggestion(item.text(), known)));
    if (std::find(names.begin(), names.end(), item.text()) == names.end()) names.push_back(item.text());
  }
  return names;
}

AbsorptionMonitor read_absorption(const Record& record, const Scene& scene) {
  for (const Object& object : scene.objects) {
    const auto is_unsafe = [](char c) { return c == '/' || c == '\x7f' || (c >= 0 && c < ' '); };
    if (object.name == "." || std::any_of(object.name.begin(), object.name.end(), is_unsafe) ||
        !is_utf8(object.name))
      throw InputError(object.where,
                       "this object's name is part of a result's path, so it cannot be '.', or hold '/' or a "
                       "control character");
  }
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
  const auto named = [&](const Monitor::Kind& kind) { return Monitor{entry.key, kind, entry.where}; };
  switch (type) {
    case kDiffraction:
      return named(DiffractionMonitor{});
    case kScattering:
      return named(ScatteringMonitor{});
    case kProbe:
      return named(ProbeMonitor{read_point(record["at"], domain, scope), read_part(record)});
    case kFlux:
      return named(read_flux(record, domain, scope));
    case kFields:
      return named(FieldsMonitor{read_region(record, domain, scope, false), read_part(record),
                                 record.find("tensors") && record["tensors"].flag(),
                                 read_cadence(record.find("every"), scope)});
    case kResonance:
      return named(ResonanceMonitor{});
    case kFarField:
      return named(read_far_field(record, domain, scope));
    case kAbsorption:
      return named(read_absorption(record, scene));
    case kEmission:
      return named(EmissionMonitor{});
    case kPolarimetry:
      return named(read_polarimetry(record, scene));
    default:
      return named(read_energy(record, domain, scope));
  }
}

ResonanceMonitor read_resonance(const Entry& entry, const std::vector<Monitor>& monitors, const Scene& scene,
                                Scope& scope) {
  constexpr std::size_t kFewestFrequencies = 5;
  if (scene.frequencies.size() < kFewestFrequencies)
    entry.value.fail(
        "a 'resonance' monitor needs a spectrum; give 'frequency' as {from, to, count}, with a count of at "
        "least 5");
  std::vector<Monitor> others;
  std::copy_if(monitors.begin(), monitors.end(), std::back_inserter(others), [](const Monitor& monitor) {
    return !std::holds_alternative<ResonanceMonitor>(monitor.kind);
  });
  const Record record(entry.value, fmt::format("monitor '{}'", entry.key), {"type", "of"});
  return {read_result_formula(record["of"], others, scope)};
}

}  // namespace

std::vector<Monitor> read_monitors(const std::vector<Entry>& entries, const Scene& scene, Scope& scope) {
  std::vector<Monitor> monitors;
  monitors.reserve(entries.size());
  for (const Entry& entry : entries) monitors.push_back(read_monitor(entry, scene, scope));
  // A resonance may use any of the others.
  for (std::size_t n = 0; n < entries.size(); ++n) {
    if (std::holds_alternative<ResonanceMonitor>(monitors[n].kind))
      monitors[n].kind = read_resonance(entries[n], monitors, scene, scope);
  }
  return monitors;
}

}  // namespace afdfd
