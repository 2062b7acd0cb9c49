#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/plain_complex.hpp"
#include "core/text.hpp"
#include "input/sections.hpp"
#include "input/series.hpp"

namespace afdfd {
namespace {

constexpr int kMostSteps = std::numeric_limits<int>::max();

/// In the order of Pulse::Kind, after `automatic`.
const std::vector<std::string> kPulseTypes{"gaussian", "modulated_gaussian", "ramped_sine", "formula"};

Pulse::Kind pulse_kind(std::size_t type) { return static_cast<Pulse::Kind>(type + 1); }

/// The scene's names, and the time.
class PulseNames final : public ForwardedNames {
 public:
  using ForwardedNames::ForwardedNames;

  std::optional<Expression> find(const std::string& name) override {
    return name == "t" ? Expression::variable(0, 1, Units::of(Quantity::time)) : ForwardedNames::find(name);
  }
  std::vector<std::string> all() const override {
    std::vector<std::string> names = ForwardedNames::all();
    names.emplace_back("t");
    return names;
  }
};

std::function<double(double)> read_formula(const Value& value, Scope& scope) {
  if (scope.find("t"))
    value.fail("'t' is both the time in this formula and a parameter; rename the parameter");
  PulseNames names(scope);
  const Expression expression = parse_expression(value.text(), value.where(), names);
  if (expression.is_constant())
    value.fail(fmt::format("a pulse's formula must use the time 't', and '{}' does not", value.text()));
  return [expression, where = value.where()](double seconds) {
    const Complex height = expression.evaluate(std::array{Complex(seconds)});
    const bool finite = is_finite(height);
    if (finite && std::abs(height.imag()) <= 1e-14 * std::abs(height.real())) return height.real();
    throw InputError(
        where, fmt::format("the pulse is not {} at t = {:.6g} s; {}", finite ? "real" : "finite", seconds,
                           finite ? "write a carrier with sin or cos"
                                  : "check for a division by zero or an overflow"));
  };
}

/// A type's name, or a formula.
Pulse read_short_pulse(const Value& value, Scope& scope) {
  const std::string& text = value.text();
  Pulse pulse;
  if (is_identifier(text) && text != "t") {
    pulse.kind = pulse_kind(value.choice(kPulseTypes));
    if (pulse.kind == Pulse::Kind::formula)
      value.fail("write the formula itself here, as in pulse: exp(-((t - 3 ps)/(1 ps))^2)");
    return pulse;
  }
  pulse.kind = Pulse::Kind::formula;
  try {
    pulse.formula = read_formula(value, scope);
  } catch (const InputError&) {
    // A name such as "ramped-sine" looks like a formula.
    if (suggestion(text, kPulseTypes).starts_with("; did you mean")) value.choice(kPulseTypes);
    throw;
  }
  return pulse;
}

std::optional<double> positive_if_given(const Record& record, const std::string& key, Quantity quantity,
                                        Scope& scope) {
  const std::optional<Value> value = record.find(key);
  return value ? std::optional(scope.positive(*value, quantity)) : std::nullopt;
}

std::optional<double> read_delay(const std::optional<Value>& value, Scope& scope) {
  if (!value) return std::nullopt;
  const double delay = scope.real(*value, Quantity::time);
  if (delay < 0) value->fail("'delay' cannot be negative, since the run starts at t = 0");
  return delay;
}

Pulse read_full_pulse(const Value& value, Scope& scope) {
  const std::array<std::vector<std::string>, 4> keys{{{"type", "width", "delay"},
                                                      {"type", "frequency", "wavelength", "width", "delay"},
                                                      {"type", "frequency", "wavelength", "ramp"},
                                                      {"type", "value"}}};
  const std::size_t type = type_of(value, "'pulse'", kPulseTypes);
  const Record record(value, fmt::format("this {} pulse", kPulseTypes[type]), keys[type]);
  record.forbid_both("frequency", "wavelength", "keep one");

  Pulse pulse;
  pulse.kind = pulse_kind(type);
  read_all([&] { pulse.width = positive_if_given(record, "width", Quantity::time, scope); },
           [&] { pulse.ramp = positive_if_given(record, "ramp", Quantity::time, scope); },
           [&] {
             pulse.frequency = record.find("wavelength")
                                   ? kSpeedOfLight / read_wavelength(record["wavelength"], scope)
                                   : positive_if_given(record, "frequency", Quantity::frequency, scope);
           },
           [&] { pulse.delay = read_delay(record.find("delay"), scope); },
           [&] {
             if (pulse.kind == Pulse::Kind::formula) pulse.formula = read_formula(record["value"], scope);
           });
  return pulse;
}

double read_tolerance(const Value& value, Scope& scope) {
  const double tolerance = scope.real(value, Quantity::number);
  if (tolerance <= 0 || tolerance >= 1)
    value.fail("'tolerance' is a share of the results' size, so it must be above 0 and below 1");
  return tolerance;
}

}  // namespace

Method read_method(const std::optional<Value>& value, const std::string& chosen) {
  const auto named = [](const Value& name) { return static_cast<Method>(name.choice({"fdfd", "fdtd"})); };
  const Method own = value ? named(*value) : Method::fdfd;
  return chosen.empty() ? own : named(Value::from_text(chosen, {}, "method"));
}

TimeSettings read_time(const std::optional<Value>& value, const Location& document, Method method,
                       Scope& scope) {
  TimeSettings time;
  time.where = time.step_where = time.pulse.where = value ? value->where() : document;
  if (!value) return time;

  const Record record(*value, "'time'", {"step", "steps", "pulse", "precision", "tolerance", "checkpoint"});
  record.read_given({
      {"step",
       [&](const Value& step) {
         time.step = scope.positive(step, Quantity::time);
         time.step_where = step.where();
       }},
      {"steps", [&](const Value& steps) { time.steps = scope.whole(steps, 1, kMostSteps); }},
      {"precision",
       [&](const Value& word) {
         time.precision = static_cast<Precision>(word.choice({"single", "double"}));
       }},
      {"tolerance", [&](const Value& tolerance) { time.tolerance = read_tolerance(tolerance, scope); }},
      {"checkpoint",
       [&](const Value& span) { time.checkpoint_seconds = scope.positive(span, Quantity::time); }},
      {"pulse",
       [&](const Value& pulse) {
         if (method != Method::fdtd) return;  // format 1 lets a frequency-domain scene hold any pulse
         time.pulse = pulse.is_map() ? read_full_pulse(pulse, scope) : read_short_pulse(pulse, scope);
         time.pulse.where = pulse.where();
       }},
  });
  return time;
}

Cadence read_cadence(const Value& value, Scope& scope) {
  const Expression given = parse_expression(value.text(), value.where(), scope);
  if (given.units.is(Quantity::time)) return {std::nullopt, scope.positive(value, Quantity::time)};
  const double steps = given.evaluate().real();
  if (!given.units.is_bare() || std::abs(steps - std::round(steps)) > 1e-9 || (steps > 0 && steps < 0.5)) {
    value.fail(
        fmt::format("'{}' must be a whole number of steps, or a time with its unit, and '{}' is neither",
                    value.key(), value.text()));
  }
  return {scope.whole(value, 1, kMostSteps), std::nullopt};
}

}  // namespace afdfd
