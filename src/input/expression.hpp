#pragma once

#include <bitset>
#include <span>

#include "input/slopes.hpp"
#include "input/units.hpp"

namespace afdfd {

/// A formula, compiled to postfix steps with its constant parts worked out.
class Expression {
 public:
  /// The most values that can be pending at once.
  static constexpr int kMostDepth = 64;

  Expression(Complex constant = 0, Units units = {}) : units(units), steps_{{nullptr, kConstant, constant}} {}

  /// The value in a slot, which varies along the given axes.
  static Expression variable(int slot, std::bitset<3> axes, Units units);
  /// Leaves `units` bare.
  static Expression applied(const Operation& operation, std::vector<Expression> arguments);

  bool is_constant() const { return axes_.none(); }
  std::bitset<3> axes() const { return axes_; }
  int depth() const { return depth_; }

  Complex evaluate(std::span<const Complex> slots = {}) const;
  /// The exact derivative by a real variable, given that of each slot.
  Complex slope(std::span<const Complex> slots, std::span<const Complex> slot_slopes) const;
  /// Works the formula out in another type of value, through `constant(number)` and
  /// `apply(operation, arguments)`.
  template <class T, class Constant, class Apply>
  T fold(const std::vector<T>& slots, Constant&& constant, Apply&& apply) const {
    std::vector<T> stack;
    for (const Step& step : steps_) {
      if (step.operation == nullptr) {
        stack.push_back(step.slot == kConstant ? constant(step.constant) : slots[step.slot]);
        continue;
      }
      const T result = apply(*step.operation, std::span<const T>(stack).last(step.operation->arity));
      stack.resize(stack.size() - step.operation->arity);
      stack.push_back(result);
    }
    return stack.back();
  }

  Units units;

 private:
  static constexpr int kConstant = -1;

  struct Step {
    const Operation* operation;
    int slot;
    Complex constant;
    Slope slope = nullptr;
  };

  std::vector<Step> steps_;
  std::bitset<3> axes_;
  int depth_ = 1;
};

}  // namespace afdfd
