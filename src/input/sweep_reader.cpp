#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "core/text.hpp"
#include "input/scene_limits.hpp"
#include "input/sections.hpp"
#include "input/series.hpp"
#include "model/swept_text.hpp"

namespace afdfd {
namespace {

/// Removes the round-off of a unit or a range, so that a result can be selected by the value as typed.
double tidy(double value, double scale) {
  if (std::abs(value) < 1e-14 * scale) return 0;
  if (value == 0 || std::isinf(value)) return value;
  const int lost_digits = scale > std::abs(value) ? static_cast<int>(std::log10(scale / std::abs(value))) : 0;
  const std::string text = fmt::format("{:.{}g}", value, std::max(1, 14 - lost_digits));
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

/// Notes each name that an expression uses.
class Uses final : public ForwardedNames {
 public:
  using ForwardedNames::ForwardedNames;

  std::optional<Expression> find(const std::string& name) override {
    found.push_back(name);
    return ForwardedNames::find(name);
  }

  std::vector<std::string> found;
};

class SweepReader {
 public:
  SweepReader(const std::vector<Entry>& parameters, const Scene& scene, Scope& scope)
      : scene_(scene), scope_(scope) {
    for (const Entry& parameter : parameters) definitions_.emplace(parameter.key, &parameter.value);
    for (const Override& given : scene.overrides) pinned_.insert(given.first);
  }

  Sweep combinations(const Value& value) {
    const std::vector<Entry> axes = value.entries();
    require_few_points(value, count_points(axes));
    Errors errors;
    errors.attempt([&] { read_each(axes, [&](const Entry& axis) { admit(axis); }); });
    trace_swept();
    errors.attempt([&] {
      read_each(axes, [&](const Entry& axis) {
        if (!swept_.contains(axis.key)) return;
        SweptParameter& parameter = sweep_.parameters[swept_[axis.key]];
        read_axis(axis.value, parameter);
        if (!pinned_.contains(axis.key)) return;
        parameter = {axis.key, "1", {}, {}};
        add(parameter, evaluate(*definitions_[axis.key], parameter));
      });
    });
    errors.raise();
    return std::move(sweep_);
  }

  Sweep listed(const Value& value) {
    sweep_.is_listed = true;
    const std::vector<Value> rows = value.items();
    require_few_points(value, static_cast<double>(rows.size()));
    Errors errors;
    errors.attempt([&] { read_each(rows, [&](const Value& row) { admit_row(row); }); });
    if (rows.size() * swept_.size() > kMostSweptValues) {
      value.fail(
          fmt::format("this sweep gives {} parameters a value at {} points, and the limit is {} values",
                      swept_.size(), rows.size(), kMostSweptValues));
    }
    trace_swept();
    errors.attempt([&] { read_each(rows, [&](const Value& row) { read_row(row); }); });
    errors.raise();
    return std::move(sweep_);
  }

 private:
  /// Before any value is worked out. A count with an error is reported then.
  double count_points(const std::vector<Entry>& axes) const {
    double points = 1;
    for (const Entry& axis : axes) {
      if (pinned_.contains(axis.key)) continue;
      Errors().attempt([&] {
        points *= axis.value.is_map() ? Range(axis.value, kMostSweepPoints, scope_).count()
                                      : static_cast<double>(axis.value.one_or_more().size());
      });
    }
    return points;
  }

  static void require_few_points(const Value& value, double points) {
    if (points > kMostSweepPoints)
      value.fail(
          fmt::format("this sweep has {:.15g} points, and at most {} can run", points, kMostSweepPoints));
  }

  void admit(const Entry& entry) {
    if (!definitions_.contains(entry.key)) {
      scope_.need(ScenePart::names);
      throw InputError(entry.where,
                       fmt::format("there is no parameter '{}' to sweep{}", entry.key, advice_on(entry)));
    }
    if (swept_.emplace(entry.key, swept_.size()).second)
      sweep_.parameters.push_back({entry.key, "1", {}, {}});
  }

  std::string advice_on(const Entry& unknown) const {
    if (const std::string key = lower_case(unknown.key); key == "frequency" || key == "wavelength")
      return "; give the scene's own '" + key + "' a list or {from, to, count}";
    if (unknown.value.is_list() && unknown.value.one_or_more().front().is_map())
      return "; to list points row by row, make 'sweep' itself the list";
    std::vector<std::string> names;
    for (const auto& [name, definition] : definitions_) names.push_back(name);
    return names.empty() ? "; add it under 'parameters'" : suggestion(unknown.key, names);
  }

  void admit_row(const Value& row) {
    if (!row.is_map()) row.fail("each point of this list must be a map, as in {depth: 0.5, angle: 30}");
    read_each(row.entries(), [&](const Entry& entry) { admit(entry); });
  }

  void read_row(const Value& row) {
    if (!row.is_map()) return;
    const std::vector<Entry> entries = row.entries();
    std::map<std::string_view, const Value*> given;
    for (const Entry& entry : entries) given.emplace(entry.key, &entry.value);
    read_each(sweep_.parameters, [&](SweptParameter& parameter) {
      const bool is_given = given.contains(parameter.name) && !pinned_.contains(parameter.name);
      add(parameter, evaluate(is_given ? *given[parameter.name] : *definitions_[parameter.name], parameter));
    });
  }

  /// Two for each name are enough to find one that is not the parameter in hand.
  void trace_swept() {
    for (const auto& [name, used] : scope_.uses()) {
      std::set<std::string>& swept = swept_behind_[name];
      if (swept_.contains(name)) swept.insert(name);
      for (const std::string& other : used) {
        for (const std::string& behind : swept_behind_[other]) {
          if (swept.size() < 2) swept.insert(behind);
        }
      }
    }
  }

  /// With the parameters as the scene gives them. So another swept one would not mean what it seems to.
  Expression evaluate(const Value& value, const SweptParameter& parameter) {
    Uses uses(scope_);
    Expression result = parse_expression(value.text(), value.where(), uses);
    if (std::isnan(std::norm(result.evaluate())))
      value.fail(fmt::format("'{}' is not a number", value.text()));
    for (const std::string& used : uses.found) {
      for (const std::string& name : swept_behind_[used]) {
        if (name == parameter.name) continue;
        value.fail(
            fmt::format("this value of '{}' depends on '{}', which is swept too; give a number, or sweep a "
                        "ratio and work '{}' out under 'parameters'",
                        parameter.name, name, parameter.name));
      }
    }
    return result;
  }

  void read_range(const Value& value, SweptParameter& parameter) {
    std::vector<Units> ends;
    const std::vector<Complex> numbers =
        Range(value, kMostSweepPoints, scope_).numbers([&](const Value& end) {
          const Expression given = evaluate(end, parameter);
          ends.push_back(given.units);
          return given.evaluate();
        });
    if (!ends[0].is_bare() && !ends[1].is_bare() && ends[0].power != ends[1].power)
      value.fail(fmt::format("this range goes from {} to {}", ends[0].description(), ends[1].description()));
    const double scale = std::abs(numbers.back() - numbers.front());
    for (const Complex number : numbers)
      add(parameter, {number, ends[0].is_bare() ? ends[1] : ends[0]}, scale);
  }

  void read_axis(const Value& value, SweptParameter& parameter) {
    if (value.is_map()) {
      read_range(value, parameter);
    } else {
      read_listed(value, kMostSweepPoints, scope_,
                  [&](const Value& item) { add(parameter, evaluate(item, parameter)); });
    }
    std::set<std::pair<double, double>> seen;
    for (std::size_t n = 0; n < parameter.values.size(); ++n) {
      if (seen.emplace(parameter.values[n].real(), parameter.values[n].imag()).second) continue;
      value.fail(
          fmt::format("'{}' takes the value {} twice{}", parameter.name, parameter.texts[n],
                      value.looks_like_decimals() ? "; write decimals with a point, not a comma" : ""));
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
      // For the others a bare number means the same, so a unit that is only likely can be left out.
      const bool needs_unit = quantity == Quantity::angle || quantity == Quantity::magnetic_field ||
                              quantity == Quantity::density;
      if ((units.certain || needs_unit) && units.is(quantity)) return symbol;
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

  const Scene& scene_;
  Scope& scope_;
  std::map<std::string, const Value*> definitions_;
  std::set<std::string> pinned_;
  /// Each with its index in the sweep.
  std::map<std::string, std::size_t> swept_;
  /// For each parameter, swept ones that it is or depends on.
  std::map<std::string, std::set<std::string>> swept_behind_;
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
