#include "input/expression.hpp"

#include <algorithm>

namespace afdfd {

Expression Expression::variable(int slot, std::bitset<3> axes, Units units) {
  Expression result(0, units);
  result.steps_[0].slot = slot;
  result.axes_ = axes;
  return result;
}

Expression Expression::applied(const Operation& operation, std::vector<Expression> arguments) {
  // Taking over the first one's steps keeps the cost of a long sum linear.
  Expression result = std::move(arguments[0]);
  result.units = {};
  for (int n = 1; n < std::ssize(arguments); ++n) {
    const Expression& argument = arguments[n];
    result.steps_.insert(result.steps_.end(), argument.steps_.begin(), argument.steps_.end());
    result.axes_ |= argument.axes_;
    result.depth_ = std::max(result.depth_, n + argument.depth_);
  }
  result.steps_.push_back({&operation, kConstant, 0, slope_of(operation)});
  if (result.is_constant()) return {result.evaluate()};
  return result;
}

Complex Expression::evaluate(std::span<const Complex> slots) const {
  thread_local std::array<Complex, kMostDepth> stack;
  Complex* top = stack.data();
  for (const Step& step : steps_) {
    if (step.operation != nullptr) {
      top -= step.operation->arity;
      *top = step.operation->apply(top);
    } else {
      *top = step.slot == kConstant ? step.constant : slots[step.slot];
    }
    ++top;
  }
  return stack[0];
}

Complex Expression::slope(std::span<const Complex> slots, std::span<const Complex> slot_slopes) const {
  thread_local std::array<Complex, kMostDepth> values;
  thread_local std::array<Complex, kMostDepth> slopes;
  int top = 0;
  for (const Step& step : steps_) {
    if (step.operation != nullptr) {
      top -= step.operation->arity;
      const bool moves =
          std::any_of(&slopes[top], &slopes[top] + step.operation->arity, [](Complex d) { return d != 0.0; });
      slopes[top] = moves ? step.slope(&values[top], &slopes[top]) : 0;
      values[top] = step.operation->apply(&values[top]);
    } else {
      values[top] = step.slot == kConstant ? step.constant : slots[step.slot];
      slopes[top] = step.slot == kConstant ? 0 : slot_slopes[step.slot];
    }
    ++top;
  }
  return slopes[0];
}

}  // namespace afdfd
