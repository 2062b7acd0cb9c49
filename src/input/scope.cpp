#include "input/scope.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/constants.hpp"
#include "core/plain_complex.hpp"
#include "input/data_file.hpp"

namespace afdfd {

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
  Errors errors;
  if (!errors.attempt([&] { read_each(definitions, [&](const Entry& definition) { admit(definition); }); }))
    lose(ScenePart::names);
  known_.insert(ready.begin(), ready.end());
  errors.attempt([&] { read_each(definitions, [&](const Entry& definition) { find(definition.key); }); });
  errors.raise();
}

void Scope::admit(const Entry& definition) {
  const auto& [name, where, value] = definition;
  if (!is_identifier(name)) {
    throw InputError(where, fmt::format("'{}' cannot be a name; {}", name,
                                        name.find(':') != std::string::npos
                                            ? "put a space after the colon"
                                            : "use letters, digits and '_', and start with a letter"));
  }
  const bool is_parameter = parent_ != nullptr && parent_->definitions_.contains(name);
  if (is_parameter || name == "x" || name == "y" || name == "z" || name == "pi" || name == "inf") {
    broken_.insert(name);
    throw InputError(where, fmt::format("the name '{}' already has a meaning; choose another", name));
  }
  known_.erase(name);
  definitions_.emplace(name, value);
}

Expression Scope::reserve(std::bitset<3> axes) {
  helpers_.emplace_back();
  return Expression::variable(2 + static_cast<int>(helpers_.size()), axes, {{}, false});
}

const Value* Scope::definition_of(const std::string& name) const {
  if (const auto defined = definitions_.find(name); defined != definitions_.end()) return &defined->second;
  const auto offer = offered_.find(name);
  if (offer == offered_.end()) return nullptr;
  if (parent_->definitions_.contains(name))
    offer->second.fail(
        fmt::format("'{}' is both one of these coordinates and a parameter; rename the parameter", name));
  return &offer->second;
}

std::optional<Expression> Scope::find(const std::string& name) {
  if (broken_.contains(name)) skip_follow_on();
  if (name == "c0") need(ScenePart::length_unit);
  if (definition_of(name) != nullptr) {
    if (used_) used_->push_back(name);
    // Any value will do, since the definition that asks is read again once this one is known.
    if (used_ && !known_.contains(name)) return Expression(1, {{}, false});
    if (!known_.contains(name)) resolve(name);
  }
  if (const auto known = known_.find(name); known != known_.end()) return known->second;
  return parent_ != nullptr ? parent_->find(name) : std::nullopt;
}

/// Without recursion, so that no chain of definitions is too long for the stack.
void Scope::resolve(const std::string& name) {
  std::vector<std::string> chain{name};
  std::map<std::string, std::vector<std::string>> waits_for{{name, {}}};
  try {
    while (!chain.empty()) {
      std::vector<std::string>& pending = waits_for[chain.back()];
      if (pending.empty()) {
        pending = try_to_resolve(chain.back());
        if (pending.empty()) chain.pop_back();
        continue;
      }
      const std::string next = std::move(pending.back());
      pending.pop_back();
      if (known_.contains(next)) continue;
      if (!waits_for.try_emplace(next).second) {
        definition_of(next)->fail(
            fmt::format("'{0}' depends on itself: {1} -> {0}", next,
                        fmt::join(std::find(chain.begin(), chain.end(), next), chain.end(), " -> ")));
      }
      chain.push_back(next);
    }
  } catch (const InputError&) {
    broken_.insert(chain.begin(), chain.end());
    throw;
  }
}

/// Returns the definitions that must be resolved first, if there are any.
std::vector<std::string> Scope::try_to_resolve(const std::string& name) {
  const Value& value = *definition_of(name);
  Expression result;
  Errors errors;
  used_.emplace();
  errors.attempt([&] { result = parse_expression(value.text(), value.where(), *this); });
  std::vector<std::string> used = *std::exchange(used_, std::nullopt);
  std::vector<std::string> unknown;
  std::copy_if(used.rbegin(), used.rend(), std::back_inserter(unknown),
               [&](const std::string& other) { return !known_.contains(other); });
  if (!unknown.empty()) return unknown;
  errors.raise();

  if (result.units.is_bare()) {
    result.units.certain = false;
    if (once_in_degrees_.contains(name)) result.units.has_unsure_angle = true;
  }
  if (!result.is_constant()) {
    helpers_.push_back(result);
    result = Expression::variable(2 + static_cast<int>(helpers_.size()), result.axes(), result.units);
  } else if (std::isnan(std::norm(result.evaluate()))) {
    value.fail(fmt::format("'{}' is not a number: '{}'", name, value.text()));
  }
  known_.emplace(name, std::move(result));
  uses_.emplace_back(name, std::move(used));
  return {};
}

std::vector<std::string> Scope::all() const {
  // They are asked for when a name is unknown, and it may be among those that could not be read.
  need(ScenePart::names);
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

double Scope::metres_per_unit() const {
  need(ScenePart::length_unit);
  return notation_.metres_per_unit;
}

bool Scope::has(ScenePart part) const {
  return !lost_.contains(part) && (parent_ == nullptr || parent_->has(part));
}

void Scope::need(ScenePart part) const {
  if (!has(part)) skip_follow_on();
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
  if (!given.is_bare() && product(given, wanted).is_bare() && value.text().find('(') == std::string::npos) {
    doubt(value.where(),
          fmt::format("'{}' should be {}, but '{:.80}' divides by one; a unit binds to the number "
                      "before it, so write (a/2) mm",
                      value.key(), wanted.description(), value.text()));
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
  RealVector vector;
  read_each(kAxes, [&](Axis a) { vector[a] = real(items[a], quantity); });
  return vector;
}

ComplexVector Scope::complex_vector(const Value& value) {
  const std::vector<Value> items = value.items(3, "[x, y, z]");
  ComplexVector vector;
  read_each(kAxes, [&](Axis a) {
    vector[a] = notation_.convert(expression(items[a], Quantity::number).evaluate());
    if (!is_finite(vector[a]))
      items[a].fail(fmt::format("'{}' must be finite, and '{}' is not", value.key(), items[a].text()));
  });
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
  // A definition that has used a stand-in is read again.
  if (used_ && !std::ranges::all_of(*used_, [&](const std::string& name) { return known_.contains(name); }))
    return;
  if (parent_ != nullptr) return parent_->doubt(where, message);
  const auto [text, is_new] = known_doubts_.insert(where.text() + ": " + message);
  if (is_new) doubts_.push_back(*text);
}

Unit read_length_unit(const Value& value) {
  const std::optional<Unit> unit = find_unit_in_any_case(value.text());
  if (!unit || unit->quantity != Quantity::length)
    value.fail(fmt::format("unknown length unit '{}'{}", value.text(),
                           advice_on_unit(value.text(), Quantity::length)));
  return *unit;
}

}  // namespace afdfd
