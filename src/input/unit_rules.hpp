#pragma once

#include "input/expression.hpp"

namespace afdfd {

/// What an operation makes of its arguments' units.
struct UnitOutcome {
  Units units;
  /// Why they cannot go together, and why they may not mean what they seem to. Both are usually empty.
  std::string error = {};
  std::string doubt = {};
};

/// `text` is that of the whole expression.
UnitOutcome apply_unit_rule(const Operation& operation, const std::vector<Expression>& arguments,
                            std::string_view text);

}  // namespace afdfd
