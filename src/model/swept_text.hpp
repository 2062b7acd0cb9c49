#pragma once

#include <fmt/core.h>

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// An expression that gives a swept value exactly. The unit "1" is none.
inline std::string swept_text(Complex value, const std::string& unit) {
  const std::string number = value.imag() == 0 ? fmt::format("{}", value.real())
                                               : fmt::format("({}{:+}j)", value.real(), value.imag());
  return unit == "1" || !std::isfinite(value.real()) ? number : number + " " + unit;
}

}  // namespace afdfd
