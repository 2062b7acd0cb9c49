#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// How the units of a result follow from those of the arguments.
enum class UnitRule {
  same,      ///< the arguments agree, and the result is like them
  compare,   ///< the arguments agree, and the result has none
  choose,    ///< the last two agree, and the result is like them
  multiply,  ///< the product of the arguments'
  divide,    ///< their quotient
  power,     ///< the first argument's, to the power of the second
  radians,   ///< an argument written as an angle is converted to radians
  none,      ///< nothing is known
};

/// An operator or function of an expression.
struct Operation {
  std::string_view name;
  int arity;
  UnitRule rule;
  Complex (*apply)(const Complex* arguments);
};

/// Null if there is none. Unary minus is "negate".
const Operation* find_operation(std::string_view name);

std::vector<std::string> function_names();

}  // namespace afdfd
