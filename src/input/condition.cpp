#include "input/condition.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "input/enclosure.hpp"

namespace afdfd {
namespace {

/// Works out one register from earlier ones.
struct Instruction {
  const Operation* operation;
  Slope slope;
  EnclosureRule enclose;
  int result;
  std::array<int, 3> arguments{};
  /// If so, it subtracts the sides of a comparison, and this is its value where they are equal.
  std::optional<double> at_tie{};

  template <class T>
  std::array<T, 3> gather(const std::vector<T>& registers) const {
    return {registers[arguments[0]], registers[arguments[1]], registers[arguments[2]]};
  }
};

/// Registers 0 to 2 hold x, y and z, in the scene's unit.
class Program final : public Level {
 public:
  explicit Program(double metres_per_unit) : metres_per_unit_(metres_per_unit) {}

  int add_constant(double value) {
    constants_.emplace_back(value);
    return static_cast<int>(constants_.size()) - 1;
  }

  int add(std::string_view name, const std::vector<int>& arguments, std::optional<double> at_tie = {}) {
    const Operation& operation = *find_operation(name);
    Instruction instruction{&operation, slope_of(operation), EnclosureRule(operation), add_constant(0), {},
                            at_tie};
    std::copy(arguments.begin(), arguments.end(), instruction.arguments.begin());
    return instructions_.emplace_back(instruction).result;
  }

  /// Drops what the result does not need.
  void finish(int result) {
    result_ = result;
    std::vector<bool> is_needed(constants_.size());
    is_needed[result] = true;
    for (auto step = instructions_.rbegin(); step != instructions_.rend(); ++step) {
      for (int n = 0; is_needed[step->result] && n < step->operation->arity; ++n)
        is_needed[step->arguments[n]] = true;
    }
    std::erase_if(instructions_, [&](const Instruction& step) { return !is_needed[step.result]; });
    for (const Axis a : kAxes) axes_[a] = is_needed[a];
  }

  std::bitset<3> axes() const override { return axes_; }
  double at(const RealVector& point) const override { return values_at(point)[result_].real(); }

  RealVector gradient(const RealVector& point) const override {
    const std::vector<Complex>& values = values_at(point);
    thread_local std::vector<Complex> slopes;
    RealVector gradient;
    for (const Axis a : kAxes) {
      if (!axes_[a]) continue;
      slopes.assign(values.size(), 0);
      slopes[a] = 1 / metres_per_unit_;
      for (const Instruction& step : instructions_) {
        const std::array<Complex, 3> moves = step.gather(slopes);
        if (std::any_of(moves.begin(), moves.begin() + step.operation->arity,
                        [](Complex d) { return d != 0.0; }))
          slopes[step.result] = step.slope(step.gather(values).data(), moves.data());
      }
      gradient[a] = slopes[result_].real();
    }
    return gradient;
  }

  Interval over(const Box& box) const override {
    thread_local std::vector<Enclosure> ranges;
    ranges.clear();
    for (const Complex& constant : constants_) ranges.push_back({{constant.real(), constant.real()}});
    for (const Axis a : kAxes)
      ranges[a].values = {box[a].low / metres_per_unit_, box[a].high / metres_per_unit_};
    for (const Instruction& step : instructions_) {
      Enclosure& range = ranges[step.result] = step.enclose(step.gather(ranges).data());
      if (!step.at_tie) continue;
      if (range.has_holes) range = {{-kInfinity, range.values.high}};
      if (range.values.high == 0) range.values.high = *step.at_tie;
    }
    const auto [values, has_holes] = ranges[result_];
    return {has_holes ? -kInfinity : values.low, values.high};
  }

 private:
  const std::vector<Complex>& values_at(const RealVector& point) const {
    thread_local std::vector<Complex> values;
    values = constants_;
    for (const Axis a : kAxes) values[a] = point[a] / metres_per_unit_;
    for (const Instruction& step : instructions_) {
      const Complex found = step.operation->apply(step.gather(values).data());
      double value = found.imag() == 0 ? found.real() : std::numeric_limits<double>::quiet_NaN();
      if (step.at_tie && std::isnan(value)) value = -kInfinity;
      values[step.result] = step.at_tie && value == 0 ? *step.at_tie : value;
    }
    return values;
  }

  double metres_per_unit_;
  /// What each register starts as.
  std::vector<Complex> constants_ = std::vector<Complex>(3);
  std::vector<Instruction> instructions_;
  int result_ = 0;
  std::bitset<3> axes_;
};

/// The registers of a part of a formula. Only a condition has a level.
struct Registers {
  int value = 0;
  std::optional<int> level{};
};

std::optional<int> add_level(Program& program, std::string_view name, std::span<const Registers> parts) {
  if (name.starts_with('<') || name.starts_with('>')) {
    const int larger = name.starts_with('>') ? 0 : 1;
    return program.add("-", {parts[larger].value, parts[1 - larger].value},
                       name.ends_with('=') ? std::numeric_limits<double>::min() : 0);
  }
  if (name == "if" && parts[1].level && parts[2].level)
    return program.add("if", {parts[0].value, *parts[1].level, *parts[2].level});
  if (parts.size() != 2 || !parts[0].level || !parts[1].level) return std::nullopt;
  if (name == "*" || name == "min") return program.add("min", {*parts[0].level, *parts[1].level});
  if (name == "+" || name == "max") return program.add("max", {*parts[0].level, *parts[1].level});
  if (name == "-") return program.add("min", {*parts[0].level, program.add("negate", {*parts[1].level})});
  return std::nullopt;
}

}  // namespace

std::shared_ptr<const Level> read_condition(const Value& value, Scope& scope) {
  const std::vector<Value> items = value.one_or_more();
  std::vector<Expression> conditions;
  conditions.reserve(items.size());
  read_each(items,
            [&](const Value& item) { conditions.push_back(scope.expression(item, Quantity::number)); });

  const auto program = std::make_shared<Program>(scope.metres_per_unit());
  const auto constant = [&](Complex number) {
    if (number.imag() != 0) value.fail(fmt::format("'{}' takes only real numbers", value.key()));
    Registers result{program->add_constant(number.real())};
    if (number == 0.0 || number == 1.0)
      result.level = program->add_constant(number == 1.0 ? kInfinity : -kInfinity);
    return result;
  };
  const auto apply = [&](const Operation& operation, std::span<const Registers> parts) {
    std::vector<int> arguments;
    for (const Registers& part : parts) arguments.push_back(part.value);
    return Registers{program->add(operation.name, arguments), add_level(*program, operation.name, parts)};
  };
  std::vector<Registers> slots{{0}, {1}, {2}};
  for (const Expression& helper : scope.helpers()) slots.push_back(helper.fold(slots, constant, apply));

  int all = 0;
  for (std::size_t n = 0; n < items.size(); ++n) {
    const std::optional<int> level = conditions[n].fold(slots, constant, apply).level;
    if (!level) {
      items[n].fail(
          fmt::format("'{}' must be a condition, such as x^2 + y^2 < 1; join conditions with * for 'and', "
                      "+ for 'or' and - for 'but not'",
                      value.key()));
    }
    all = n == 0 ? *level : program->add("min", {all, *level});
  }
  program->finish(all);
  return program;
}

}  // namespace afdfd
