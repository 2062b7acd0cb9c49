#include "input/unit_rules.hpp"

#include <fmt/core.h>

namespace afdfd {
namespace {

constexpr Units kUnknownUnits{{}, false};

/// Of two values that are added, compared or chosen between. A bare one takes the other's unit.
UnitOutcome shared_units(const Expression& first, const Expression& second) {
  const Units& p = first.units;
  const Units& q = second.units;
  if (p.is_bare() && q.is_bare()) return {product(p, q)};
  if (!p.is_bare() && !q.is_bare() && p.certain && q.certain && p.power != q.power)
    return {{}, fmt::format("cannot combine {} with {}", p.description(), q.description())};

  UnitOutcome outcome{p.is_bare() ? q : p};
  Units& units = outcome.units;
  units.has_unsure_angle = p.has_unsure_angle || q.has_unsure_angle;
  const auto is_bare_amount = [](const Expression& value) {
    return value.units.is_bare() && !(value.is_constant() && value.evaluate() == 0.0);
  };
  if (!is_bare_amount(first) && !is_bare_amount(second)) return outcome;
  if (units.is(Quantity::angle)) units.has_unsure_angle = true;
  if (units.is(Quantity::magnetic_field) || units.is(Quantity::density)) {
    outcome.doubt = fmt::format("a bare number beside {} is taken as {}; give it a unit", units.description(),
                                units.is(Quantity::density) ? "m^-3" : "tesla");
  }
  return outcome;
}

UnitOutcome units_of_power(const Expression& base, const Expression& exponent) {
  if (exponent.units.certain && !exponent.units.is_bare())
    return {{}, "an exponent cannot have a unit; put the power in parentheses"};
  const double power = exponent.is_constant() ? exponent.evaluate().real() : 0.5;
  const bool is_whole = power == std::round(power) && std::abs(power) < 10;
  return {is_whole ? product({}, base.units, static_cast<int>(power)) : kUnknownUnits};
}

/// Of a function that takes a bare number as radians, and converts an angle that has a unit.
std::string doubt_of_radians(std::string_view function, const Units& units, std::string_view text) {
  const bool converts_by_hand =
      text.find("/180") != std::string_view::npos || text.find("/ 180") != std::string_view::npos;
  const int angles = units.power[Units::kAngle];
  if (angles == 1 && units.has_unsure_angle) {
    return fmt::format(
        "'{}' gets a sum of an angle and a bare number, and takes that as degrees; write (...) "
        "rad or (...) deg",
        function);
  }
  if (angles == 1 && converts_by_hand)
    return fmt::format("'{}' turns an angle that has a unit into radians itself; leave out pi/180", function);
  if (angles == 0 && units.has_unsure_angle && !converts_by_hand) {
    return fmt::format(
        "'{}' takes a bare number as radians, and this one seems to be in degrees; put deg or "
        "rad after it",
        function);
  }
  if (angles < 0 && units.certain)
    return "a unit binds to the number before it, so this divides by an angle; write (pi/6) rad";
  return "";
}

}  // namespace

UnitOutcome apply_unit_rule(const Operation& operation, const std::vector<Expression>& arguments,
                            std::string_view text) {
  const Expression& first = arguments.front();
  const Expression& last = arguments.back();
  UnitOutcome outcome{kUnknownUnits};
  switch (operation.rule) {
    case UnitRule::same:
      return shared_units(first, last);
    case UnitRule::compare:
      outcome = shared_units(first, last);
      outcome.units = {};
      break;
    case UnitRule::choose:
      outcome = shared_units(arguments[1], last);
      outcome.units.certain = false;
      break;
    case UnitRule::multiply:
      return {product(first.units, last.units)};
    case UnitRule::divide:
      return {product(first.units, last.units, -1)};
    case UnitRule::power:
      return units_of_power(first, last);
    case UnitRule::radians:
      outcome.doubt = doubt_of_radians(operation.name, first.units, text);
      break;
    case UnitRule::none:
      break;
  }
  return outcome;
}

}  // namespace afdfd
