#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "input/sections.hpp"

namespace afdfd {
namespace {

using Words = std::vector<std::string>;

/// The length of the whole number at the start of a text.
std::size_t integer_length(std::string_view text) {
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  const auto digits = std::find_if_not(text.begin() + sign, text.end(), is_digit) - text.begin() - sign;
  return digits > 0 ? sign + digits : 0;
}

/// Of an order such as "-1,0", or else of a word or an index.
std::size_t segment_length(std::string_view text, bool is_order) {
  if (const std::size_t m = integer_length(text); is_order && m > 0 && text.substr(m).starts_with(','))
    return m + 1 + integer_length(text.substr(m + 1));
  const auto is_plain = [](char c) { return is_digit(c) || is_identifier({&c, 1}); };
  return std::find_if_not(text.begin(), text.end(), is_plain) - text.begin();
}

Words top_results(const Monitor::Kind& kind) {
  if (std::holds_alternative<DiffractionMonitor>(kind)) return {"R", "T", "A", "reflected", "transmitted"};
  if (std::holds_alternative<ScatteringMonitor>(kind)) return {"scattering", "absorption", "extinction"};
  if (std::holds_alternative<ProbeMonitor>(kind)) return {"E", "H"};
  if (std::holds_alternative<FluxMonitor>(kind)) return {"power"};
  if (std::holds_alternative<ResonanceMonitor>(kind)) return {"center", "wavelength", "width", "Q", "height"};
  if (std::holds_alternative<EnergyMonitor>(kind)) return {"peak", "final"};
  return {};
}

/// The scene's names, and the paths of its monitors' results.
class ResultNames final : public Names {
 public:
  ResultNames(const Value& value, const std::vector<Monitor>& monitors, Scope& scope, ResultFormula& formula)
      : value_(value), monitors_(monitors), scope_(scope), formula_(formula) {}

  std::optional<Expression> find(const std::string& name) override { return scope_.find(name); }
  double metres_per_unit() const override { return scope_.metres_per_unit(); }
  std::vector<std::string> all() const override {
    Words names = scope_.all();
    for (const Monitor& monitor : monitors_) names.push_back(monitor.name + ".");
    return names;
  }

  std::optional<Expression> take_path(std::string_view& text) override {
    const Monitor* monitor = nullptr;
    for (const Monitor& candidate : monitors_) {
      const std::string_view rest = text.substr(std::min(text.size(), candidate.name.size() + 1));
      const bool fits = text.starts_with(candidate.name + ".") && (rest.empty() || !is_digit(rest[0]));
      if (fits && (monitor == nullptr || candidate.name.size() > monitor->name.size())) monitor = &candidate;
    }
    if (monitor == nullptr) return std::nullopt;
    if (std::holds_alternative<FieldsMonitor>(monitor->kind))
      value_.fail(fmt::format("'{}' holds arrays, not numbers; use a 'probe'", monitor->name));

    path_ = monitor->name;
    text.remove_prefix(path_.size());
    std::string last = take_segment(text, top_results(monitor->kind));
    if (last == "reflected" || last == "transmitted") {
      take_segment(text, {});
      last = take_segment(text, {"efficiency", "s", "p", "E"});
    }
    if (last == "E" || last == "H") take_segment(text, {"0", "1", "2"});
    formula_.spans_frequencies =
        formula_.spans_frequencies && std::holds_alternative<ResonanceMonitor>(monitor->kind);
    formula_.paths.push_back(path_);
    return Expression::variable(static_cast<int>(formula_.paths.size()) - 1, 1, {{}, false});
  }

 private:
  /// With no choices, the segment is an order.
  std::string take_segment(std::string_view& text, const Words& choices) {
    std::string segment(
        text.starts_with('.') ? text.substr(1, segment_length(text.substr(1), choices.empty())) : "");
    const bool is_order = segment.find(',') != std::string::npos && !segment.ends_with(',');
    if (choices.empty() ? !is_order : std::find(choices.begin(), choices.end(), segment) == choices.end()) {
      value_.fail(fmt::format(
          "'{}{}{}' matches no result{}", path_, segment.empty() ? "" : ".", segment,
          choices.empty() ? "; an order such as 0,0 comes next, and the comma needs quotes around the value"
                          : suggestion(segment, choices)));
    }
    text.remove_prefix(1 + segment.size());
    path_ += "." + segment;
    return segment;
  }

  const Value& value_;
  const std::vector<Monitor>& monitors_;
  Scope& scope_;
  ResultFormula& formula_;
  std::string path_;
};

}  // namespace

ResultFormula read_result_formula(const Value& value, const std::vector<Monitor>& monitors, Scope& scope) {
  ResultFormula formula;
  formula.text = value.text();
  formula.where = value.where();
  ResultNames names(value, monitors, scope, formula);
  const Expression expression = parse_expression(value.text(), value.where(), names);
  if (formula.paths.empty())
    value.fail(fmt::format("'{}' names no result; write a path such as rt.R", value.text()));
  formula.evaluate = [expression](const std::vector<Complex>& values) { return expression.evaluate(values); };
  return formula;
}

}  // namespace afdfd
