#pragma once

#include <span>

#include "figure/figure.hpp"

namespace afdfd {

/// The bytes of a PNG file that shows plots side by side, under a title that may be empty. What follows its
/// last line break is a caption, in smaller letters. Throws RunError.
std::string to_png(const std::string& title, std::span<const Plot> plots);

}  // namespace afdfd
