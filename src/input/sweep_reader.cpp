#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "core/text.hpp"
#include "input/sections.hpp"
#include "input/series.hpp"
#include "model/swept_text.hpp"

namespace afdfd {
namespace {

constexpr int kMostPoints = 1'000'000;

/// Removes the round-off of a unit or a range, so that a result can be selected by the value as typed.
double tidy(double value, double scale) {
  if (std::abs(value) < 1e-14 * scale) return 0;
  if (std::isinf(value)) return value;
  const int lost_digits = scale > std::abs(value) ? static_cast<int>(std::log10(scale / std::abs(value))) : 0;
  const std::string text = fmt::format("{:.{}g}", value, std::max(1, 14 - lost_digits));
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

/// Notes each parameter that an expression uses, itself or through others.
class Uses final : public Names {
 public:
  Uses(Scope& scope, const std::vector<Entry>& parameters) : scope_(scope), parameters_(parameters) {}

  std::optional<Expression> find(const std::string& name) override {
    for (const Entry& parameter : parameters_) {
      if (parameter.key == name && found.insert(name).second)
        parse_expression(parameter.value.text(), parameter.where, *this);
    }
    return scope_.find(name);
  }
  std::vector<std::string> all() const override { return scope_.all(); }
  double metres_per_unit() const override { return scope_.metres_per_unit(); }

  std::set<std::string> found;

 private:
  Scope& scope_;
  const std::vector<Entry>& parameters_;
};

class SweepReader {
 public:
  SweepReader(const std::vector<Entry>& parameters, const Scene& scene, Scope& scope)
      : parameters_(parameters), scene_(scene), scope_(scope) {}

  Sweep combinations(const Value& value) {
    const std::vector<Entry> axes = value.entries();
    for (const Entry& axis : axes) admit(axis);
    double points = 1;
    for (std::size_t n = 0; n < axes.size(); ++n) {
      SweptParameter& parameter = sweep_.parameters[n];
      read_axis(axes[n].value, parameter);
      if (is_pinned(parameter)) {
        parameter = {parameter.name, "1", {}, {}};
        add(parameter, *scope_.find(parameter.name));
      }
      points *= static_cast<double>(parameter.values.size());
    }
    if (points > kMostPoints)
      value.fail(fmt::format("this sweep has {:.0f} points, and at most {} can run", points, kMostPoints));
    return std::move(sweep_);
  }

  Sweep listed(const Value& value) {
    sweep_.is_listed = true;
    for (const Value& row : value.items()) {
      if (!row.is_map()) row.fail("each point of this list must be a map, as in {depth: 0.5, angle: 30}");
      for (const Entry& entry : row.entries()) admit(entry);
    }
    for (const Value& row : value.items()) {
      const std::vector<Entry> entries = row.entries();
      for (SweptParameter& parameter : sweep_.parameters) {
        const auto given = std::find_if(entries.begin(), entries.end(),
                                        [&](const Entry& entry) { return entry.key == parameter.name; });
        const bool takes_own = given == entries.end() || is_pinned(parameter);
        add(parameter, evaluate(takes_own ? definition_of(parameter.name)->value : given->value, parameter));
      }
    }
    return std::move(sweep_);
  }

 private:
  const Entry* definition_of(const std::string& name) const {
    const auto found = std::find_if(parameters_.begin(), parameters_.end(),
                                    [&](const Entry& entry) { return entry.key == name; });
    return found != parameters_.end() ? &*found : nullptr;
  }

  bool is_swept(const std::string& name) const {
    return std::any_of(sweep_.parameters.begin(), sweep_.parameters.end(),
                       [&](const SweptParameter& parameter) { return parameter.name == name; });
  }

  bool is_pinned(const SweptParameter& parameter) const {
    return std::any_of(scene_.overrides.begin(), scene_.overrides.end(),
                       [&](const Override& given) { return given.first == parameter.name; });
  }

  void admit(const Entry& entry) {
    if (is_swept(entry.key)) return;
    if (definition_of(entry.key) == nullptr) {
      std::vector<std::string> names;
      for (const Entry& parameter : parameters_) names.push_back(parameter.key);
      const bool is_band = entry.key == "frequency" || entry.key == "wavelength";
      throw InputError(
          entry.where,
          fmt::format("there is no parameter '{}' to sweep{}", entry.key,
                      is_band ? "; give the scene's own '" + entry.key + "' a list or {from, to, count}"
                      : entry.value.is_list() && entry.value.one_or_more().front().is_map()
                          ? "; to list points row by row, make 'sweep' itself the list"
                      : names.empty() ? "; add it under 'parameters'"
                                      : suggestion(entry.key, names)));
    }
    sweep_.parameters.push_back({entry.key, "1", {}, {}});
  }

  /// With the parameters as the scene gives them. So another swept one would not mean what it seems to.
  Expression evaluate(const Value& value, const SweptParameter& parameter) {
    Uses uses(scope_, parameters_);
    Expression result = parse_expression(value.text(), value.where(), uses);
    if (std::isnan(std::norm(result.evaluate())))
      value.fail(fmt::format("'{}' is not a number", value.text()));
    for (const std::string& name : uses.found) {
      if (name == parameter.name || !is_swept(name)) continue;
      value.fail(
          fmt::format("this value of '{}' depends on '{}', which is swept too; give a number, or sweep a "
                      "ratio and work '{}' out under 'parameters'",
                      parameter.name, name, parameter.name));
    }
    return result;
  }

  void read_axis(const Value& value, SweptParameter& parameter) {
    if (value.is_map()) {
      const Range range(value);
      const Expression from = evaluate(range.record["from"], parameter);
      const Expression to = evaluate(range.record["to"], parameter);
      const double scale = std::abs(to.evaluate() - from.evaluate());
      if (!std::isfinite(scale)) value.fail("the ends of a range must be finite");
      if (!from.units.is_bare() && !to.units.is_bare() && from.units.power != to.units.power)
        value.fail(
            fmt::format("this range goes from {} to {}", from.units.description(), to.units.description()));
      for (const Complex number : range.between(from.evaluate(), to.evaluate(), kMostPoints, scope_))
        add(parameter, {number, from.units.is_bare() ? to.units : from.units}, scale);
    } else {
      for (const Value& item : value.one_or_more()) add(parameter, evaluate(item, parameter));
    }
    std::set<std::pair<double, double>> seen;
    for (std::size_t n = 0; n < parameter.values.size(); ++n) {
      if (!seen.emplace(parameter.values[n].real(), parameter.values[n].imag()).second)
        value.fail(fmt::format("'{}' takes the value {} twice", parameter.name, parameter.texts[n]));
    }
  }

  /// Of a bare number. "1" if no one symbol has these units.
  std::string symbol_for(const Units& units) const {
    for (const auto& [quantity, symbol] : {std::pair{Quantity::length, scene_.notation.length_unit},
                                           {Quantity::frequency, "Hz"},
                                           {Quantity::time, "s"},
                                           {Quantity::angle, "deg"},
                                           {Quantity::conductivity, "S/m"},
                                           {Quantity::magnetic_field, "T"},
                                           {Quantity::density, "m^-3"}}) {
      if (units.certain && units.power == Units::of(quantity).power) return symbol;
    }
    return "1";
  }

  void add(SweptParameter& parameter, const Expression& given, double scale = 0) const {
    const Complex value{tidy(given.evaluate().real(), scale), tidy(given.evaluate().imag(), scale)};
    const std::string symbol = symbol_for(given.units);
    if (symbol != "1" && std::isfinite(value.real())) parameter.unit = symbol;
    parameter.values.push_back(value);
    parameter.texts.push_back(swept_text(value, symbol));
  }

  const std::vector<Entry>& parameters_;
  const Scene& scene_;
  Scope& scope_;
  Sweep sweep_;
};

}  // namespace

Sweep read_sweep(const Value& value, const std::vector<Entry>& parameters, const Scene& scene, Scope& scope) {
  SweepReader reader(parameters, scene, scope);
  Sweep sweep = value.is_list()  ? reader.listed(value)
                : value.is_map() ? reader.combinations(value)
                                 : Sweep{};
  if (sweep.empty())
    value.fail(
        "'sweep' must give parameters their values, as in {depth: [0.4, 0.5]}, or list points, as in "
        "[{depth: 0.4}]");
  return sweep;
}

}  // namespace afdfd
