#pragma once

#include "input/scope.hpp"
#include "model/level_set.hpp"

namespace afdfd {

/// Turns a condition on x, y and z, or a list of them that must all hold, into a level. A comparison becomes
/// the difference of its sides, and holds nowhere that either is not real. `scope` has the coordinates and
/// helpers.
std::shared_ptr<const Level> read_condition(const Value& value, Scope& scope);

}  // namespace afdfd
