#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "input/scene_limits.hpp"
#include "input/sections.hpp"
#include "input/series.hpp"

namespace afdfd {
namespace {

/// A bare factor may stand for a constant of any unit, such as the speed of light.
bool has_factors(const Value& value) { return value.text().find_first_of("*/^") != std::string::npos; }

/// Reads the numbers that a result is held against.
class ReferenceReader {
 public:
  ReferenceReader(std::optional<Value> result, Units units, Scope& scope)
      : result_(std::move(result)), units_(units), scope_(scope) {}

  Complex number(const Value& value) const {
    const Expression given = parse_expression(value.text(), value.where(), scope_);
    if (!std::isfinite(std::norm(given.evaluate())))
      value.fail(fmt::format("'{}' must be finite", value.key()));
    if (!units_.certain || !given.units.certain || given.units.is_bare()) return given.evaluate();
    if (given.units.power != units_.power) report_mismatch(value, given.units);
    // A scene counts a magnetic field as μ₀H, and results are in A/m.
    const bool is_h = given.units.power == units_.power && units_.power[Units::kMagneticField] == 1;
    return given.evaluate() / (is_h && !has_factors(*result_) ? find_unit("A/m")->size : 1);
  }

  std::optional<double> bound(const std::optional<Value>& value) const {
    if (!value) return std::nullopt;
    const Complex given = number(*value);
    if (given.imag() != 0) value->fail(fmt::format("'{}' must be a real number", value->key()));
    return given.real();
  }

 private:
  void report_mismatch(const Value& value, const Units& given) const {
    const std::string message = fmt::format(
        "'{}' is {}, but '{}' is {}; {}", result_->text(), units_.description(), value.text(),
        given.description(), units_.is_bare() ? "leave the unit out" : "give it in the result's unit");
    const bool is_number_with_unit = !has_factors(value) && !is_identifier(value.text().substr(0, 1));
    if (is_number_with_unit && !has_factors(*result_)) value.fail(message);
    // The formula for a field or a power has constants for which a scene has no units.
    if (units_.power[Units::kElectrical] == 0 && units_.power[Units::kMagneticField] == 0)
      scope_.doubt(value.where(), message);
  }

  std::optional<Value> result_;
  Units units_;
  Scope& scope_;
};

void read_bounds(const Record& record, const ReferenceReader& references, Expectation& expectation) {
  const bool is_equality = record.find("equals") || record.find("within");
  if (!is_equality && !record.find("above") && !record.find("below"))
    record.lacks(record.where(), "an expectation needs 'equals' and 'within', or 'above' or 'below'");
  for (const char* key : {"above", "below"}) record.forbid_both("equals", key, "keep one");
  read_all([&] { expectation.above = references.bound(record.find("above")); },
           [&] { expectation.below = references.bound(record.find("below")); },
           [&] {
             if (is_equality) expectation.equals = references.number(record["equals"]);
           },
           [&] {
             if (is_equality) expectation.within = *references.bound(record["within"]);
             if (expectation.within < 0) record["within"].fail("'within' cannot be negative");
           });
}

class ExpectationReader {
 public:
  ExpectationReader(const std::vector<Entry>& parameters, const MonitorIndex& monitors, const Scene& scene,
                    Scope& scope)
      : monitors_(monitors), scene_(scene), scope_(scope) {
    for (const Entry& parameter : parameters) parameters_.insert(parameter.key);
    for (const Excitation& excitation : scene.excitations) sources_.insert(excitation.name);
  }

  Expectation read(const Value& value) const {
    const Record record(value, "an expectation",
                        {"name", "value", "equals", "within", "above", "below", "source", "frequency",
                         "wavelength", "parameters"});
    Expectation expectation;
    expectation.where = value.where();
    Units units{{}, false};
    read_all(
        [&] {
          if (const auto name = record.find("name")) expectation.name = name->text();
        },
        [&] {
          expectation.value = read_result_formula(record["value"], monitors_, scope_);
          units = units_of_result(record["value"], monitors_, scene_.domain, scope_);
          if (scene_.method == Method::fdfd) refuse_energy_results(expectation.value);
        },
        [&] {
          read_bounds(record, {record.find("value"), units, scope_}, expectation);
        },
        [&] { expectation.sources = selected_sources(record.find("source")); },
        [&] { expectation.frequencies = selected_frequencies(record); },
        [&] { expectation.parameters = overrides(record.find("parameters")); });
    if (expectation.value.spans_frequencies && !expectation.frequencies.empty())
      value.fail("a resonance belongs to the whole spectrum, so this expectation cannot select a frequency");
    return expectation;
  }

 private:
  void refuse_energy_results(const ResultFormula& formula) const {
    for (const std::string& path : formula.paths) {
      const auto monitor = monitors_.find(path.substr(0, path.rfind('.')));
      if (monitor == monitors_.end() || monitor->second == nullptr ||
          !std::holds_alternative<EnergyMonitor>(monitor->second->kind))
        continue;
      scope_.need(ScenePart::method);
      throw InputError(formula.where, fmt::format("'{}' is a result of the time-domain method alone; use "
                                                  "--method fdtd, or remove this expectation",
                                                  path));
    }
  }

  std::vector<std::string> selected_sources(const std::optional<Value>& value) const {
    std::vector<std::string> names;
    read_each(value ? value->one_or_more() : std::vector<Value>{}, [&](const Value& source) {
      const std::string& name = names.emplace_back(source.text());
      if (sources_.contains(name)) return;
      scope_.need(ScenePart::source_names);
      source.fail(
          fmt::format("unknown source '{}'{}", name, suggestion(name, {sources_.begin(), sources_.end()})));
    });
    return names;
  }

  std::vector<double> selected_frequencies(const Record& record) const {
    record.forbid_both("frequency", "wavelength", "keep one");
    const std::optional<Value> wavelength = record.find("wavelength");
    std::vector<double> frequencies;
    if (const auto value = wavelength ? wavelength : record.find("frequency")) {
      read_listed(*value, kMostFrequencies, scope_, [&](const Value& item) {
        frequencies.push_back(wavelength ? kSpeedOfLight / read_wavelength(item, scope_)
                                         : scope_.positive(item, Quantity::frequency));
      });
    }
    return frequencies;
  }

  std::vector<Override> overrides(const std::optional<Value>& value) const {
    std::vector<Override> all;
    read_each(value ? value->entries() : std::vector<Entry>{}, [&](const Entry& entry) {
      if (!parameters_.contains(entry.key)) {
        scope_.need(ScenePart::names);
        throw InputError(entry.where,
                         fmt::format("the scene has no parameter '{}'{}", entry.key,
                                     suggestion(entry.key, {parameters_.begin(), parameters_.end()})));
      }
      // So that a mistake is shown in its place.
      parse_expression(entry.value.text(), entry.value.where(), scope_);
      all.emplace_back(entry.key, entry.value.text());
    });
    return all;
  }

  const MonitorIndex& monitors_;
  const Scene& scene_;
  Scope& scope_;
  std::set<std::string> parameters_;
  std::set<std::string> sources_;
};

}  // namespace

std::vector<Expectation> read_expectations(const Value& list, const std::vector<Entry>& parameters,
                                           const MonitorIndex& monitors, const Scene& scene, Scope& scope) {
  const ExpectationReader reader(parameters, monitors, scene, scope);
  std::vector<Expectation> expectations;
  read_each(list.items(), [&](const Value& value) { expectations.push_back(reader.read(value)); });
  return expectations;
}

}  // namespace afdfd
