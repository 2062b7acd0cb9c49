#pragma once

#include "input/operations.hpp"

namespace afdfd {

/// The derivative of an operation by a real variable, from its arguments `a` and their derivatives `d`.
using Slope = Complex (*)(const Complex* a, const Complex* d);

Slope slope_of(const Operation& operation);

}  // namespace afdfd
