#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "input/sections.hpp"

namespace afdfd {
namespace {

std::vector<Value> selected(const std::optional<Value>& value) {
  return value ? value->one_or_more() : std::vector<Value>{};
}

/// In any unit, since the result that it is held against may have any.
Complex read_reference(const Value& value, Scope& scope) {
  const Complex number = parse_expression(value.text(), value.where(), scope).evaluate();
  if (!std::isfinite(std::norm(number))) value.fail(fmt::format("'{}' must be finite", value.key()));
  return number;
}

std::optional<double> read_bound(const std::optional<Value>& value, Scope& scope) {
  if (!value) return std::nullopt;
  const Complex number = read_reference(*value, scope);
  if (number.imag() != 0) value->fail(fmt::format("'{}' must be a real number", value->key()));
  return number.real();
}

void read_bounds(const Record& record, Scope& scope, Expectation& expectation) {
  for (const char* key : {"above", "below"}) record.forbid_both("equals", key, "keep one");
  expectation.above = read_bound(record.find("above"), scope);
  expectation.below = read_bound(record.find("below"), scope);
  if (record.find("equals") || record.find("within")) {
    expectation.equals = read_reference(record["equals"], scope);
    expectation.within = *read_bound(record["within"], scope);
    if (expectation.within < 0) record["within"].fail("'within' cannot be negative");
  } else if (!expectation.above && !expectation.below) {
    throw InputError(record.where(), "an expectation needs 'equals' and 'within', or 'above' or 'below'");
  }
}

void read_selection(const Record& record, const Scene& scene, Scope& scope, Expectation& expectation) {
  std::vector<std::string> names;
  for (const Excitation& excitation : scene.excitations) names.push_back(excitation.name);
  for (const Value& source : selected(record.find("source")))
    expectation.sources.push_back(names[source.choice(names)]);

  record.forbid_both("frequency", "wavelength", "keep one");
  for (const Value& frequency : selected(record.find("frequency")))
    expectation.frequencies.push_back(scope.positive(frequency, Quantity::frequency));
  for (const Value& wavelength : selected(record.find("wavelength")))
    expectation.frequencies.push_back(kSpeedOfLight / scope.positive(wavelength, Quantity::length));
  if (expectation.value.spans_frequencies && !expectation.frequencies.empty())
    throw InputError(
        record.where(),
        "a resonance belongs to the whole spectrum, so this expectation cannot select a frequency");
}

void refuse_energy_results(const ResultFormula& formula, const std::vector<Monitor>& monitors) {
  for (const std::string& path : formula.paths) {
    for (const Monitor& monitor : monitors) {
      if (!std::holds_alternative<EnergyMonitor>(monitor.kind) ||
          path.substr(0, path.rfind('.')) != monitor.name)
        continue;
      throw InputError(formula.where, fmt::format("'{}' is a result of the time-domain method alone; use "
                                                  "--method fdtd, or remove this expectation",
                                                  path));
    }
  }
}

}  // namespace

Expectation read_expectation(const Value& value, const Scene& scene, Scope& scope) {
  const Record record(value, "an expectation",
                      {"name", "value", "equals", "within", "above", "below", "source", "frequency",
                       "wavelength", "parameters"});
  Expectation expectation;
  expectation.where = value.where();
  if (const auto name = record.find("name")) expectation.name = name->text();
  expectation.value = read_result_formula(record["value"], scene.monitors, scope);
  if (scene.method == Method::fdfd) refuse_energy_results(expectation.value, scene.monitors);
  read_bounds(record, scope, expectation);
  read_selection(record, scene, scope, expectation);

  std::vector<std::string> names;
  for (const auto& [name, number] : scene.parameters) names.push_back(name);
  for (const Entry& entry :
       record.find("parameters") ? record["parameters"].entries() : std::vector<Entry>{}) {
    if (std::find(names.begin(), names.end(), entry.key) == names.end())
      throw InputError(entry.where, fmt::format("the scene has no parameter '{}'{}", entry.key,
                                                suggestion(entry.key, names)));
    parse_expression(entry.value.text(), entry.value.where(),
                     scope);  // so that a mistake is shown in its place
    expectation.parameters.emplace_back(entry.key, entry.value.text());
  }
  return expectation;
}

}  // namespace afdfd
