#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "input/sections.hpp"
#include "monitors/polarimetry.hpp"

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
  if (std::holds_alternative<FarFieldMonitor>(kind))
    return {"power", "peak_directivity", "peak_theta", "peak_phi", "monostatic_rcs",
            "rcs",   "directivity",      "intensity",  "E_theta",  "E_phi"};
  if (std::holds_alternative<AbsorptionMonitor>(kind))
    return {"power", "share", "cross_section", "background", "objects"};
  if (std::holds_alternative<EmissionMonitor>(kind)) return {"power", "reference", "purcell"};
  if (std::holds_alternative<PolarimetryMonitor>(kind)) return {"reflected", "transmitted"};
  return {};
}

bool names_an_angle(const std::string& word) {
  return word == "peak_theta" || word == "peak_phi" || word == "psi" || word == "delta";
}

/// Of the result that a word of a path names. Cross sections have one power of length less than the domain.
Units units_named(const std::string& word, const Domain& domain) {
  const auto is_among = [&](const Words& words) {
    return std::find(words.begin(), words.end(), word) != words.end();
  };
  Units units;
  if (is_among({"scattering", "absorption", "extinction", "cross_section", "rcs", "monostatic_rcs"}))
    units.power[Units::kLength] = count_axes(domain) - 1;
  if (is_among({"E", "E_theta", "E_phi", "power", "reference", "intensity", "peak", "final"}))
    units.power[Units::kElectrical] = 1;
  if (names_an_angle(word)) return Units::of(Quantity::angle);
  if (word == "H") return Units::of(Quantity::magnetic_field);
  if (word == "center") return Units::of(Quantity::frequency);
  if (word == "wavelength") return Units::of(Quantity::length);
  units.certain = word != "height";
  return units;
}

/// Up to the first of some characters that lies within no parentheses.
std::size_t length_before(std::string_view text, std::string_view ends) {
  int depth = 0;
  for (std::size_t n = 0; n < text.size(); ++n) {
    if (depth == 0 && ends.find(text[n]) != std::string_view::npos) return n;
    depth += text[n] == '(' ? 1 : text[n] == ')' ? -1 : 0;
  }
  return text.size();
}

/// The scene's names, and the paths of its monitors' results.
class ResultNames final : public ForwardedNames {
 public:
  /// With a domain, results have their units. Without, they are the bare numbers that formulas work on.
  ResultNames(const Value& value, const MonitorIndex& monitors, Scope& scope, ResultFormula& formula,
              const Domain* domain = nullptr)
      : ForwardedNames(scope),
        value_(value),
        monitors_(monitors),
        scope_(scope),
        formula_(formula),
        domain_(domain) {}

  void doubt(const Location& where, const std::string& message) override {
    if (domain_ == nullptr) scope_.doubt(where, message);
  }
  std::vector<std::string> all() const override {
    scope_.need(ScenePart::monitor_names);
    Words names = scope_.all();
    for (const auto& [name, monitor] : monitors_) names.push_back(name + ".");
    return names;
  }

  std::optional<Expression> take_path(std::string_view& text) override {
    const auto found = find_monitor(text);
    if (found == monitors_.end()) return std::nullopt;
    const Monitor* monitor = found->second;
    if (monitor == nullptr) skip_follow_on();
    if (std::holds_alternative<FieldsMonitor>(monitor->kind))
      value_.fail(fmt::format("'{}' holds arrays, not numbers; use a 'probe'", monitor->name));

    path_ = monitor->name;
    text.remove_prefix(path_.size());
    std::string last = take_segment(text, top_results(monitor->kind));
    if (const auto* far_field = std::get_if<FarFieldMonitor>(&monitor->kind)) {
      if (last != "power" && !last.starts_with("peak") && last != "monostatic_rcs")
        take_direction(text, *far_field);
    } else if (const auto* absorption = std::get_if<AbsorptionMonitor>(&monitor->kind)) {
      if (last == "objects") take_object(text, absorption->objects);
      if (last == "objects" || last == "background")
        last = take_segment(text, {"power", "share", "cross_section"});
    } else if (std::holds_alternative<PolarimetryMonitor>(monitor->kind)) {
      take_segment(text, {});
      last = take_segment(text, {"jones", "mueller", "psi", "delta", "amplitude", "stokes"});
      if (last != "psi" && last != "delta") take_labels(text, polarimetry_axes(last));
    } else if (last == "reflected" || last == "transmitted") {
      take_segment(text, {});
      last = take_segment(text, {"efficiency", "s", "p", "E", "slow", "fast"});
    }
    if (last == "E" || last == "H") take_segment(text, {"0", "1", "2"});
    formula_.spans_frequencies =
        formula_.spans_frequencies && std::holds_alternative<ResonanceMonitor>(monitor->kind);
    formula_.paths.push_back(path_);
    const Units bare{.power = {}, .certain = false, .has_unsure_angle = names_an_angle(last)};
    return Expression::variable(static_cast<int>(formula_.paths.size()) - 1, 1,
                                domain_ != nullptr ? units_named(last, *domain_) : bare);
  }

 private:
  /// The one with the longest name that starts the text. A name may hold a point itself.
  MonitorIndex::const_iterator find_monitor(std::string_view text) const {
    auto found = monitors_.end();
    for (std::size_t point = 0; (point = text.find('.', point)) != std::string_view::npos; ++point) {
      const std::string_view name = text.substr(0, point);
      const auto next = monitors_.lower_bound(name);
      if (next == monitors_.end() || !next->first.starts_with(name)) break;
      if (next->first == name && (point + 1 == text.size() || !is_digit(text[point + 1]))) found = next;
    }
    return found;
  }

  /// With no choices, the segment is an order.
  static std::string next_segment(std::string_view text, const Words& choices) {
    return std::string(text.starts_with('.') ? text.substr(1, segment_length(text.substr(1), choices.empty()))
                                             : "");
  }

  [[noreturn]] void refuse_segment(const std::string& segment, const Words& choices) const {
    value_.fail(fmt::format(
        "'{}{}{}' matches no result{}", path_, segment.empty() ? "" : ".", segment,
        choices.empty() ? "; an order such as 0,0 comes next, and the comma needs quotes around the value"
                        : suggestion(segment, choices)));
  }

  /// It may be in any letter case, and is returned as the choices spell it.
  std::string take_segment(std::string_view& text, const Words& choices) {
    std::string segment = next_segment(text, choices);
    const std::size_t choice = index_of_keyword(segment, choices);
    const bool is_order = segment.find(',') != std::string::npos && !segment.ends_with(',');
    if (choices.empty() ? !is_order : choice == choices.size()) refuse_segment(segment, choices);
    if (!choices.empty()) segment = choices[choice];
    text.remove_prefix(1 + segment.size());
    path_ += "." + segment;
    return segment;
  }

  /// Each by its label or its index.
  void take_labels(std::string_view& text, const std::vector<Dimension>& axes) {
    for (const Dimension& axis : axes) {
      Words choices = axis.labels;
      for (std::size_t n = 0; n < axis.size(); ++n) choices.push_back(std::to_string(n));
      const std::string before = path_;
      const std::size_t choice =
          std::find(choices.begin(), choices.end(), take_segment(text, choices)) - choices.begin();
      path_ = fmt::format("{}.{}", before, choice % axis.size());
    }
  }

  void take_object(std::string_view& text, const Words& names) {
    if (names.empty())
      value_.fail(fmt::format("'{}' matches no result, since the scene has no objects", path_));
    const std::string name = next_segment(text, names);
    if (std::find(names.begin(), names.end(), name) == names.end()) refuse_segment(name, names);
    text.remove_prefix(1 + name.size());
    path_ += "." + name;
  }

  /// By its angles in parentheses, or by its indices. A pattern with one direction needs neither.
  void take_direction(std::string_view& text, const FarFieldMonitor& monitor) {
    const bool has_theta = !monitor.theta.empty();
    const std::string form =
        fmt::format("write the angles as in {}({}), or their indices as in {}.0{}", path_,
                    has_theta ? "theta, phi" : "phi", path_, has_theta ? ".0" : "");
    if (!text.starts_with('(') && !text.starts_with('.') && monitor.theta.size() <= 1 &&
        monitor.phi.size() == 1)
      return;
    const bool by_angles = text.starts_with('(');
    for (const std::vector<double>* angles : {&monitor.theta, &monitor.phi}) {
      if (angles->empty()) continue;
      const std::string_view rest = text.substr(std::min<std::size_t>(1, text.size()));
      const std::string_view word =
          rest.substr(0, by_angles ? length_before(rest, ",)") : segment_length(rest, false));
      const bool is_whole = by_angles
                                ? rest.substr(word.size()).starts_with(angles == &monitor.phi ? ')' : ',')
                                : text.starts_with('.');
      if (!is_whole || word.empty())
        value_.fail(fmt::format(
            "this pattern needs a direction; {}, with quotes around a value that holds a comma", form));
      path_ +=
          fmt::format(".{}", by_angles ? index_of_angle(word, *angles) : index_within(word, angles->size()));
      text.remove_prefix(1 + word.size());
    }
    if (by_angles) text.remove_prefix(1);
  }

  std::size_t index_of_angle(std::string_view word, const std::vector<double>& angles) {
    const double wanted = parse_expression(word, value_.where(), scope_).evaluate().real();
    const auto gap = [&](double angle) { return std::abs(std::remainder(angle - wanted, 360.0)); };
    const auto nearest =
        std::min_element(angles.begin(), angles.end(), [&](double p, double q) { return gap(p) < gap(q); });
    if (!(gap(*nearest) < 1e-4))
      value_.fail(fmt::format(
          "the pattern does not have the angle {:g}, and the nearest is {:g}; add it to the monitor", wanted,
          *nearest));
    return nearest - angles.begin();
  }

  std::size_t index_within(std::string_view word, std::size_t count) const {
    for (std::size_t n = 0; n < count; ++n) {
      if (word == std::to_string(n)) return n;
    }
    value_.fail(fmt::format(
        "'{}.{}' matches no result; an index here runs from 0 to {}, and angles go in parentheses", path_,
        word, count - 1));
  }

  const Value& value_;
  const MonitorIndex& monitors_;
  Scope& scope_;
  ResultFormula& formula_;
  const Domain* domain_;
  std::string path_;
};

}  // namespace

ResultFormula read_result_formula(const Value& value, const MonitorIndex& monitors, Scope& scope) {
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

Units units_of_result(const Value& value, const MonitorIndex& monitors, const Domain& domain, Scope& scope) {
  ResultFormula formula;
  ResultNames names(value, monitors, scope, formula, &domain);
  Units units{{}, false};
  // A formula may mix results as it likes, and then has no one unit.
  if (scope.has(ScenePart::domain))
    Errors().attempt([&] { units = parse_expression(value.text(), value.where(), names).units; });
  return units;
}

}  // namespace afdfd
