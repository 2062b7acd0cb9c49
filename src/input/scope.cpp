#include "input/scope.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/constants.hpp"
#include "input/data_file.hpp"

namespace afdfd {
namespace {

constexpr std::size_t kLongestChain = 100;

bool is_finite(Complex z) { return std::isfinite(z.real()) && std::isfinite(z.imag()); }

}  // namespace

Scope::Scope(Notation notation) : notation_(std::move(notation)) {
  const Units speed = product(Units::of(Quantity::length), Units::of(Quantity::frequency));
  known_ = {{"pi", {kPi}},        {"e", {std::numbers::e}},
            {"i", {kJ}},          {"j", {kJ}},
            {"inf", {kInfinity}}, {"c0", {kSpeedOfLight / notation_.metres_per_unit, speed}}};
}

Scope Scope::for_material(Scope& scene_scope) {
  Scope scope(scene_scope.notation_);
  scope.parent_ = &scene_scope;
  scope.known_.clear();
  for (const Axis a : kAxes)
    scope.known_[std::string(1, axis_name(a))] = Expression::variable(a, 1U << a, {{}, false});
  return scope;
}

void Scope::define(const std::vector<Entry>& definitions, const std::map<std::string, Expression>& ready) {
  for (const auto& [name, where, value] : definitions) {
    if (!is_identifier(name)) {
      throw InputError(
          where,
          fmt::format("'{}' cannot be a name; use letters, digits and '_', and start with a letter", name));
    }
    const bool is_parameter = parent_ != nullptr && parent_->definitions_.contains(name);
    if (is_parameter || name == "x" || name == "y" || name == "z" || name == "pi" || name == "inf") {
      throw InputError(where, fmt::format("the name '{}' already has a meaning; choose another", name));
    }
    known_.erase(name);
    definitions_.emplace(name, value);
  }
  known_.insert(ready.begin(), ready.end());
  for (const Entry& definition : definitions) find(definition.key);
}

Expression Scope::reserve(std::bitset<3> axes) {
  helpers_.emplace_back();
  return Expression::variable(2 + static_cast<int>(helpers_.size()), axes, {{}, false});
}

std::optional<Expression> Scope::find(const std::string& name) {
  if (const auto known = known_.find(name); known != known_.end()) return known->second;
  if (const auto defined = definitions_.find(name); defined != definitions_.end()) {
    const Expression resolved = resolve(name, defined->second);
    return known_[name] = resolved;
  }
  if (const auto offer = offered_.find(name); offer != offered_.end()) {
    if (parent_->definitions_.contains(name))
      offer->second.fail(
          fmt::format("'{}' is both one of these coordinates and a parameter; rename the parameter", name));
    const Expression resolved = resolve(name, offer->second);
    return known_[name] = resolved;
  }
  return parent_ != nullptr ? parent_->find(name) : std::nullopt;
}

Expression Scope::resolve(const std::string& name, const Value& value) {
  const auto repeat = std::find(resolving_.begin(), resolving_.end(), name);
  if (repeat != resolving_.end()) {
    value.fail(fmt::format("'{}' depends on itself: {} -> {}", name,
                           fmt::join(repeat, resolving_.end(), " -> "), name));
  }
  if (resolving_.size() > kLongestChain)
    value.fail("too many names are used before they are defined; reorder them");
  resolving_.push_back(name);
  Expression result = parse_expression(value.text(), value.where(), *this);
  resolving_.pop_back();

  if (result.units.is_bare()) result.units.certain = false;
  if (result.is_constant()) {
    if (std::isnan(std::norm(result.evaluate())))
      value.fail(fmt::format("'{}' is not a number: '{}'", name, value.text()));
    return result;
  }
  helpers_.push_back(result);
  return Expression::variable(2 + static_cast<int>(helpers_.size()), result.axes(), result.units);
}

std::vector<std::string> Scope::all() const {
  std::vector<std::string> names;
  for (const auto& [name, value] : definitions_) names.push_back(name);
  for (const auto& [name, value] : offered_) names.push_back(name);
  if (parent_ == nullptr) {
    names.emplace_back("pi");
  } else {
    names.insert(names.end(), {"x", "y", "z"});
    for (std::string& name : parent_->all()) names.push_back(std::move(name));
  }
  return names;
}

Expression Scope::expression(const Value& value, Quantity quantity) {
  Expression result = parse_expression(value.text(), value.where(), *this);
  const Units wanted = Units::of(quantity);
  const Units& given = result.units;
  // A bare speed is in m/s, so it cannot turn a length in another unit into a frequency, or the reverse.
  const auto has = [](const Units& units, int base) { return units.power[base] != 0; };
  const bool needs_speed =
      (has(wanted, Units::kTime) && has(given, Units::kLength) && !has(given, Units::kTime)) ||
      (has(wanted, Units::kLength) && has(given, Units::kTime) && !has(given, Units::kLength));
  const bool is_wrong = needs_speed ? notation_.metres_per_unit != 1 || given.certain : given.certain;
  if (!given.is_bare() && given.power != wanted.power && is_wrong) {
    const bool has_quotient = value.text().find('/') != std::string::npos;
    value.fail(fmt::format("'{}' must be {}, but '{}' is {}{}", value.key(), wanted.description(),
                           value.text(), given.description(),
                           needs_speed    ? "; c0 is the speed of light, with its units"
                           : has_quotient ? "; a unit binds to the number before it, so write (1/2) mm"
                                          : ""));
  }
  return result;
}

double Scope::real_or_infinite(const Value& value, Quantity quantity) {
  const Complex number = expression(value, quantity).evaluate();
  if (std::isnan(number.real()) || !(std::abs(number.imag()) <= 1e-14 * std::abs(number.real()))) {
    value.fail(fmt::format("'{}' must be a real number, and '{}' is not", value.key(), value.text()));
  }
  return number.real() * (quantity == Quantity::length ? notation_.metres_per_unit : 1);
}

double Scope::bound(const Value& value) { return real_or_infinite(value, Quantity::length); }

double Scope::real(const Value& value, Quantity quantity) {
  const double number = real_or_infinite(value, quantity);
  if (std::isinf(number))
    value.fail(fmt::format("'{}' must be finite, and '{}' is not", value.key(), value.text()));
  return number;
}

double Scope::positive(const Value& value, Quantity quantity) {
  const double number = real(value, quantity);
  if (number <= 0)
    value.fail(fmt::format("'{}' must be greater than zero, and '{}' is not", value.key(), value.text()));
  return number;
}

int Scope::whole(const Value& value, int least, int most) {
  const double number = real(value, Quantity::number);
  const double rounded = std::round(number);
  if (std::abs(number - rounded) > 1e-9 || rounded < least || rounded > most) {
    value.fail(
        fmt::format("'{}' must be a whole number from {} to {}, not {:g}", value.key(), least, most, number));
  }
  return static_cast<int>(rounded);
}

RealVector Scope::real_vector(const Value& value, Quantity quantity) {
  const std::vector<Value> items = value.items(3, "[x, y, z]");
  return {real(items[0], quantity), real(items[1], quantity), real(items[2], quantity)};
}

ComplexVector Scope::complex_vector(const Value& value) {
  const std::vector<Value> items = value.items(3, "[x, y, z]");
  ComplexVector vector;
  for (const Axis a : kAxes) {
    vector[a] = notation_.convert(expression(items[a], Quantity::number).evaluate());
    if (!is_finite(vector[a]))
      items[a].fail(fmt::format("'{}' must be finite, and '{}' is not", value.key(), items[a].text()));
  }
  return vector;
}

DataFile Scope::data_file(const Value& value) {
  if (parent_ != nullptr) return parent_->data_file(value);
  DataFile file = find_data_file(value);
  const auto is_same = [&](const DataFile& known) { return known.path == file.path; };
  if (std::none_of(data_files_.begin(), data_files_.end(), is_same)) data_files_.push_back(file);
  return file;
}

void Scope::doubt(const Location& where, const std::string& message) {
  if (parent_ != nullptr) return parent_->doubt(where, message);
  doubts_.push_back(where.text() + ": " + message);
}

}  // namespace afdfd
