#pragma once

#include <string>
#include <vector>

#include "afdfd/core/vector.hpp"

namespace afdfd {

using Line = std::vector<std::string>;

/// With a blank line after it. Nothing if there is only the heading.
std::string aligned(const std::vector<Line>& lines);

/// Leaves out an imaginary part of zero.
std::string number_text(Complex value, int digits = 6);

}  // namespace afdfd
