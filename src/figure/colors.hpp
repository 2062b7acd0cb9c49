#pragma once

#include "figure/figure.hpp"

namespace afdfd {

/// In sRGB, from 0 to 1.
struct Color {
  double red = 0;
  double green = 0;
  double blue = 0;
};

/// At a share from 0 to 1 of a palette other than `categories`.
Color palette_color(Palette palette, double share);
/// Pale fills. The first is for the background, and the others repeat.
Color category_color(std::size_t index);
inline constexpr std::size_t kCurveColorCount = 6;
/// They repeat after that many.
Color curve_color(std::size_t index);
Color mark_color(Mark::Role role);

}  // namespace afdfd
