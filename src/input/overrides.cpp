#include "input/overrides.hpp"

#include <fmt/core.h>

#include <cmath>

#include "core/text.hpp"

namespace afdfd {
namespace {

using ValuesByName = std::map<std::string, Value*>;

/// The parameters have no values yet, so each is NaN here, of any unit.
class UnsetParameters final : public ForwardedNames {
 public:
  UnsetParameters(const ValuesByName& values, Scope& scope) : ForwardedNames(scope), values_(values) {}

  std::optional<Expression> find(const std::string& name) override {
    return values_.contains(name) ? Expression(NAN, {{}, false}) : ForwardedNames::find(name);
  }
  void doubt(const Location& /*where*/, const std::string& /*message*/) override {}

  /// Empty if it has an error. That is reported when the value is used, if it ever is.
  std::optional<Expression> as_written(const Value& value) {
    std::optional<Expression> result;
    Errors().attempt([&] { result = parse_expression(value.text(), value.where(), *this); });
    return result;
  }

 private:
  const ValuesByName& values_;
};

/// Whether a bare number is far from the value that it replaces, and would be nearer in that value's unit.
bool seems_to_lack_unit(const Expression& bare, const Expression& replaced) {
  constexpr double kFarRatio = 30;
  const double ratio = std::abs(bare.evaluate() / replaced.evaluate());
  const double distance = std::abs(std::log(ratio));
  return distance > std::log(kFarRatio) && std::abs(std::log(ratio * replaced.units.size)) < distance / 2;
}

/// A bare number does not inherit the unit of the value that it replaces.
void check_lost_unit(const Value& given, const Value& written, UnsetParameters& names, Scope& scope) {
  const std::optional<Expression> before = names.as_written(written);
  const std::optional<Expression> after = names.as_written(given);
  if (!before || !after || before->units.is_bare() || !after->units.is_bare()) return;
  if (before->units.is(Quantity::angle) && before->units.size == 1) scope.note_degrees(given.key());
  if (seems_to_lack_unit(*after, *before)) {
    scope.doubt(
        written.where(),
        fmt::format("a bare number takes the place of '{:.80}', and does not keep its unit; give the new "
                    "value of '{}' a unit",
                    written.text(), given.key()));
  }
}

[[noreturn]] void refuse_unknown_parameter(const Scene& scene, const std::string& name, const Location& flag,
                                           const std::vector<Entry>& parameters) {
  std::vector<std::string> names;
  names.reserve(parameters.size());
  for (const Entry& parameter : parameters) names.push_back(parameter.key);
  throw InputError(flag,
                   fmt::format("{} has no parameter '{}'{}", scene.file, name,
                               names.empty() ? "; add it under 'parameters'" : suggestion(name, names)));
}

}  // namespace

void apply_overrides(const Scene& scene, std::vector<Entry>& parameters, Scope& scope) {
  ValuesByName values;
  for (Entry& parameter : parameters) values.emplace(parameter.key, &parameter.value);
  std::map<std::string, Value> written;
  read_each(scene.overrides, [&](const Override& given) {
    const auto& [name, text] = given;
    const Location flag{fmt::format("--set {}={}", name, text)};
    const auto found = values.find(name);
    if (found == values.end()) {
      scope.need(ScenePart::names);
      refuse_unknown_parameter(scene, name, flag, parameters);
    }
    written.try_emplace(name, *found->second);
    *found->second = Value::from_text(text, flag, name);
  });
  UnsetParameters names(values, scope);
  for (const auto& [name, value] : written) check_lost_unit(*values[name], value, names, scope);
}

}  // namespace afdfd
