#include <fmt/core.h>

#include <algorithm>

#include "input/sections.hpp"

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

Monitor read_monitor(const Entry& entry, const Domain& domain, Scope& scope) {
  enum Type { kDiffraction, kScattering, kProbe, kFlux, kFields, kResonance, kEnergy };
  const std::array<std::vector<std::string>, 7> keys{{{"type"},
                                                      {"type"},
                                                      {"type", "at", "field"},
                                                      {"type", "x", "y", "z", "field"},
                                                      {"type", "x", "y", "z", "field", "tensors", "every"},
                                                      {"type", "of"},
                                                      {"type", "x", "y", "z", "every"}}};
  const std::string what = fmt::format("monitor '{}'", entry.key);
  const std::size_t type = type_of(
      entry.value, what, {"diffraction", "scattering", "probe", "flux", "fields", "resonance", "energy"});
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
  for (const Entry& entry : entries) monitors.push_back(read_monitor(entry, scene.domain, scope));
  // A resonance may use any of the others.
  for (std::size_t n = 0; n < entries.size(); ++n) {
    if (std::holds_alternative<ResonanceMonitor>(monitors[n].kind))
      monitors[n].kind = read_resonance(entries[n], monitors, scene, scope);
  }
  return monitors;
}

}  // namespace afdfd
