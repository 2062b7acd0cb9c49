#include "figure/colors.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

// Colours are chosen and mixed in Ottosson's OKLab space, where equal distances look about equally different.

namespace afdfd {
namespace {

/// OKLab in polar form, with the hue in degrees.
struct Shade {
  double lightness = 0;
  double chroma = 0;
  double hue = 0;
};

// The knots of a palette are evenly spaced, and so are their lightnesses between its turning points.
constexpr std::array<Shade, 9> kDivergingKnots{{{0.38, 0.125, 262},
                                                {0.53, 0.135, 254},
                                                {0.68, 0.110, 247},
                                                {0.83, 0.062, 241},
                                                {0.98, 0.000, 0},
                                                {0.83, 0.072, 48},
                                                {0.68, 0.135, 38},
                                                {0.53, 0.165, 27},
                                                {0.38, 0.135, 17}}};
constexpr std::array<Shade, 8> kSequentialKnots{{{0.18, 0.050, 280},
                                                 {0.29, 0.115, 291},
                                                 {0.40, 0.150, 315},
                                                 {0.51, 0.165, 349},
                                                 {0.62, 0.170, 22},
                                                 {0.73, 0.155, 54},
                                                 {0.84, 0.140, 82},
                                                 {0.95, 0.095, 104}}};
// Light in the middle, with blue below and red above, as in the diverging palette.
constexpr std::array<Shade, 9> kCyclicKnots{{{0.30, 0.075, 325},
                                             {0.45, 0.130, 288},
                                             {0.60, 0.120, 252},
                                             {0.75, 0.080, 218},
                                             {0.90, 0.025, 130},
                                             {0.75, 0.100, 72},
                                             {0.60, 0.135, 38},
                                             {0.45, 0.130, 2},
                                             {0.30, 0.075, 325}}};

constexpr Shade kBackgroundShade{0.985, 0, 0};
constexpr std::array<Shade, 9> kCategoryShades{{{0.82, 0.075, 245},
                                                {0.88, 0.095, 85},
                                                {0.80, 0.085, 160},
                                                {0.78, 0.085, 20},
                                                {0.74, 0.080, 300},
                                                {0.91, 0.055, 200},
                                                {0.72, 0.010, 260},
                                                {0.89, 0.050, 335},
                                                {0.72, 0.075, 95}}};

// Hues that red-green blindness confuses differ in lightness.
constexpr std::array<Shade, kCurveColorCount> kCurveShades{{{0.50, 0.150, 255},
                                                            {0.64, 0.175, 43},
                                                            {0.70, 0.115, 185},
                                                            {0.38, 0.130, 355},
                                                            {0.80, 0.155, 88},
                                                            {0.22, 0.000, 0}}};

double srgb_of_intensity(double intensity) {
  const double within = std::clamp(intensity, 0.0, 1.0);
  return within <= 0.0031308 ? 12.92 * within : 1.055 * std::pow(within, 1 / 2.4) - 0.055;
}

std::array<double, 3> oklab_of(const Shade& shade) {
  const double hue = shade.hue * std::numbers::pi / 180;
  return {shade.lightness, shade.chroma * std::cos(hue), shade.chroma * std::sin(hue)};
}

Color color_of_oklab(const std::array<double, 3>& oklab) {
  const auto [lightness, a, b] = oklab;
  const double l = std::pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
  const double m = std::pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
  const double s = std::pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
  return {srgb_of_intensity(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
          srgb_of_intensity(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
          srgb_of_intensity(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)};
}

Color color_of_shade(const Shade& shade) { return color_of_oklab(oklab_of(shade)); }

Color color_among_knots(std::span<const Shade> knots, double share) {
  const double place = (share > 0 ? std::min(share, 1.0) : 0) * static_cast<double>(knots.size() - 1);
  const std::size_t before = std::min(static_cast<std::size_t>(place), knots.size() - 2);
  auto mixed = oklab_of(knots[before]);
  const auto after = oklab_of(knots[before + 1]);
  for (std::size_t i = 0; i < mixed.size(); ++i)
    mixed[i] = std::lerp(mixed[i], after[i], place - static_cast<double>(before));
  return color_of_oklab(mixed);
}

}  // namespace

Color palette_color(Palette palette, double share) {
  if (palette == Palette::diverging) return color_among_knots(kDivergingKnots, share);
  if (palette == Palette::cyclic) return color_among_knots(kCyclicKnots, share);
  return color_among_knots(kSequentialKnots, share);
}

Color category_color(std::size_t index) {
  return color_of_shade(index == 0 ? kBackgroundShade
                                   : kCategoryShades[(index - 1) % kCategoryShades.size()]);
}

Color curve_color(std::size_t index) { return color_of_shade(kCurveShades[index % kCurveShades.size()]); }

Color mark_color(Mark::Role role) {
  if (role == Mark::Role::pml) return color_of_shade({0.50, 0, 0});
  if (role == Mark::Role::source) return color_of_shade({0.58, 0.220, 350});
  if (role == Mark::Role::monitor) return color_of_shade({0.52, 0.130, 155});
  return color_of_shade({0.20, 0, 0});
}

}  // namespace afdfd
