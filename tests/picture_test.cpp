#include "figure/picture.hpp"

#include <cairo.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <numbers>
#include <string_view>

#include "afdfd/core/error.hpp"
#include "figure/axis_ruler.hpp"
#include "support/catch.hpp"

namespace afdfd::test {
namespace {

constexpr float kGapValue = std::numeric_limits<float>::quiet_NaN();
constexpr double kEndlessValue = std::numeric_limits<double>::infinity();

bool looks_like(const Color& a, const Color& b, double levels = 2) {
  return std::max({std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue)}) <=
         levels / 255;
}

/// A picture, read back from its PNG file.
class SeenPicture {
 public:
  explicit SeenPicture(const std::vector<Plot>& plots, const std::string& title = "") {
    const std::string png = to_png(title, plots);
    std::string_view rest = png;
    const auto read = [](void* closure, unsigned char* bytes, unsigned int count) {
      auto& unread = *static_cast<std::string_view*>(closure);
      if (count > unread.size()) return CAIRO_STATUS_READ_ERROR;
      std::memcpy(bytes, unread.data(), count);
      unread.remove_prefix(count);
      return CAIRO_STATUS_SUCCESS;
    };
    surface_.reset(cairo_image_surface_create_from_png_stream(read, &rest), cairo_surface_destroy);
    REQUIRE(cairo_surface_status(surface_.get()) == CAIRO_STATUS_SUCCESS);
  }

  int width() const { return cairo_image_surface_get_width(surface_.get()); }
  int height() const { return cairo_image_surface_get_height(surface_.get()); }
  PixelBox whole() const { return {0, 0, 1.0 * width(), 1.0 * height()}; }

  Color at(Pixel pixel) const {
    const auto* row = reinterpret_cast<const std::uint32_t*>(
        cairo_image_surface_get_data(surface_.get()) +
        static_cast<long>(pixel.y) * cairo_image_surface_get_stride(surface_.get()));
    const std::uint32_t value = row[static_cast<long>(pixel.x)];
    return {(value >> 16 & 255) / 255.0, (value >> 8 & 255) / 255.0, (value & 255) / 255.0};
  }

  /// Around the pixels of that colour. Its width is negative if there are none.
  PixelBox bounds_of(const Color& color, const PixelBox& within) const {
    PixelBox box{within.right, within.bottom, within.left, within.top};
    for (int y = static_cast<int>(within.top); y < within.bottom; ++y)
      for (int x = static_cast<int>(within.left); x < within.right; ++x)
        if (looks_like(at({1.0 * x, 1.0 * y}), color))
          box = {std::min<double>(box.left, x), std::min<double>(box.top, y), std::max(box.right, x + 1.0),
                 std::max(box.bottom, y + 1.0)};
    return box;
  }

  /// The first plot's, with no title above it: the first long dark line is its top.
  PixelBox frame() const {
    for (int y = 0; y < height(); ++y)
      for (int x = 0, run = 0; x < width(); ++x) {
        if (looks_like(at({1.0 * x, 1.0 * y}), kInk)) {
          ++run;
        } else if (run > 100) {
          const double right = x - 1;
          return frame_from({right, y + 1.0});
        } else {
          run = 0;
        }
      }
    FAIL("the picture has no frame");
    return {};
  }

  /// Whether nothing is drawn near its edges, where it might have been cut.
  bool has_clear_border() const {
    for (int y = 0; y < height(); ++y)
      for (int x = 0; x < width(); ++x)
        if (std::min({x, y, width() - 1 - x, height() - 1 - y}) < 6 &&
            !looks_like(at({1.0 * x, 1.0 * y}), kPaper))
          return false;
    return true;
  }

 private:
  /// Ticks prolong the left and lower sides, so those are found by where lines leave the other two.
  PixelBox frame_from(Pixel top_right) const {
    const auto is_ink = [&](double x, double y) { return looks_like(at({x, y}), kInk); };
    PixelBox box{top_right.x, top_right.y, top_right.x, top_right.y};
    while (is_ink(box.left - 1, box.top)) --box.left;
    while (!is_ink(box.left - 1, box.top + 4)) ++box.left;
    while (is_ink(box.right, box.bottom)) ++box.bottom;
    while (!is_ink(box.right - 4, box.bottom)) --box.bottom;
    return box;
  }

  std::shared_ptr<cairo_surface_t> surface_;
};

/// By shares of its width and height, from the lower left.
Pixel pixel_in(const PixelBox& frame, double x, double y) {
  return {std::lerp(frame.left, frame.right, x), std::lerp(frame.bottom, frame.top, y)};
}

std::vector<double> evenly_spaced(double first, double last, int steps) {
  std::vector<double> values;
  for (int i = 0; i <= steps; ++i) values.push_back(std::lerp(first, last, 1.0 * i / steps));
  return values;
}

MapPlot signed_map(std::vector<double> x_edges, std::vector<double> y_edges, std::vector<float> values) {
  return {{"x", "y", std::move(x_edges), std::move(y_edges), true},
          std::move(values),
          {Palette::diverging, "E", -2, 2}};
}

std::array<double, 3> intensities_of(const Color& color) {
  const auto linear = [](double c) { return c <= 0.04045 ? c / 12.92 : std::pow((c + 0.055) / 1.055, 2.4); };
  return {linear(color.red), linear(color.green), linear(color.blue)};
}

/// CIE L*, which is not the measure that the palettes are built with.
double cie_lightness(const Color& color) {
  const auto [red, green, blue] = intensities_of(color);
  const double luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
  return luminance > 0.008856 ? 116 * std::cbrt(luminance) - 16 : 903.3 * luminance;
}

std::vector<std::string> texts_of(const std::vector<Tick>& ticks) {
  std::vector<std::string> texts;
  texts.reserve(ticks.size());
  for (const Tick& tick : ticks) texts.push_back(tick.text);
  return texts;
}

}  // namespace

TEST_CASE("the palettes are even in lightness") {
  const auto lightness = [](Palette palette, int step) {
    return cie_lightness(palette_color(palette, step / 20.0));
  };
  const double rise = (lightness(Palette::sequential, 20) - lightness(Palette::sequential, 0)) / 20;
  CHECK(rise > 4);
  for (int i = 0; i < 20; ++i)
    CHECK(std::abs(lightness(Palette::sequential, i + 1) - lightness(Palette::sequential, i) - rise) <
          0.25 * rise);
  for (const Palette palette : {Palette::diverging, Palette::cyclic})
    for (int i = 0; i < 10; ++i) {
      CHECK(lightness(palette, i + 1) > lightness(palette, i) + 4);
      CHECK(std::abs(lightness(palette, i) - lightness(palette, 20 - i)) < 4);
    }
  CHECK(looks_like(palette_color(Palette::diverging, 0.5), kPaper, 8));
  CHECK(palette_color(Palette::diverging, 0.2).blue > 2 * palette_color(Palette::diverging, 0.2).red);
  CHECK(palette_color(Palette::diverging, 0.8).red > 2 * palette_color(Palette::diverging, 0.8).blue);
  CHECK(looks_like(palette_color(Palette::cyclic, 0), palette_color(Palette::cyclic, 1), 0.01));
}

TEST_CASE("curves differ without telling red from green") {
  // What is left is lightness, and blue against yellow.
  const auto blueness = [](const Color& color) {
    const auto [red, green, blue] = intensities_of(color);
    return 200 * (std::cbrt(0.0177 * red + 0.1095 * green + 0.8728 * blue) -
                  std::cbrt(0.2126 * red + 0.7152 * green + 0.0722 * blue));
  };
  for (std::size_t i = 0; i < kCurveColorCount; ++i)
    for (std::size_t j = 0; j < i; ++j) {
      CAPTURE(i, j);
      CHECK(std::hypot(cie_lightness(curve_color(i)) - cie_lightness(curve_color(j)),
                       blueness(curve_color(i)) - blueness(curve_color(j))) > 15);
    }
}

TEST_CASE("ticks are round, and read as the values that they mark") {
  using Texts = std::vector<std::string>;
  const Font font(30);
  const auto texts = [&](double low, double high, const char* label) {
    return texts_of(AxisRuler(font, AxisRuler::Side::left, {low, high}, label, 400).ticks());
  };
  CHECK(texts(24.85, 25.03, "f") == Texts{"24.85", "24.90", "24.95", "25.00"});
  CHECK(texts(-1, 1, "E") == Texts{"−1.0", "−0.5", "0.0", "0.5", "1.0"});
  CHECK(texts(-180, 180, "phase (°)") == Texts{"−180", "−90", "0", "90", "180"});
  CHECK(texts(0, 4e-7, "E") == Texts{"0", "1", "2", "3", "4"});
  CHECK(tick_choices({0, 4e-7}, "E (V/m)", false)[0].label == "E (×10⁻⁷ V/m)");
  CHECK(tick_choices({-3e12, 0}, "abs(E)", false)[0].label == "abs(E) (×10¹²)");
  CHECK(texts(1 - 2.1e-9, 1 + 2.1e-9, "R") == Texts{"−2", "−1", "0", "1", "2"});
  CHECK(tick_choices({1 - 2.1e-9, 1 + 2.1e-9}, "R", false)[0].label == "R − 1 (×10⁻⁹)");
}

TEST_CASE("the texts of ticks never touch") {
  const Font font(26);
  for (const double length : {40, 150, 400, 1400})
    for (const double low : {-7.3e-200, -1234.5, 0.0, 0.999, 24.85, 6e23})
      for (const double share : {1e-12, 3e-6, 0.007, 0.4, 2.0, 1e5}) {
        const AxisRange range = AxisRange::between(low, low + share * (low == 0 ? 1 : std::abs(low)));
        const auto ticks = AxisRuler(font, AxisRuler::Side::bottom, range, "x", length).ticks();
        CAPTURE(length, low, share);
        REQUIRE(ticks.size() >= (length < 400 ? 1 : 2));
        for (std::size_t i = 1; i < ticks.size(); ++i) {
          CHECK(ticks[i].text != ticks[i - 1].text);
          CHECK(length * (ticks[i].value - ticks[i - 1].value) / range.span() >
                (font.width(ticks[i].text) + font.width(ticks[i - 1].text)) / 2);
        }
      }
}

TEST_CASE("a map's cells have their places and colours") {
  const SeenPicture picture({{"", signed_map({0, 1, 4, 10}, {-1, 0, 4}, {-2, 0, 1, 50, kGapValue, -1})}});
  const PixelBox frame = picture.frame();
  CHECK(picture.width() == 1600);
  CHECK(std::abs(frame.width() - 2 * frame.height()) <= 2);
  const auto color_at = [&](double x, double y) { return picture.at(pixel_in(frame, x / 10, (y + 1) / 5)); };
  const auto color_of = [](double value) { return palette_color(Palette::diverging, (value + 2) / 4); };
  const double near = 0.015;  // two pixels
  CHECK(looks_like(color_at(1 - near, -near), color_of(-2)));
  CHECK(looks_like(color_at(1 + near, -near), kPaper, 8));
  CHECK(looks_like(color_at(4 + near, -near), color_of(1)));
  CHECK(looks_like(color_at(1 - near, near), color_of(2)));
  CHECK(looks_like(color_at(4 + near, near), color_of(-1)));
  for (int i = -20; i <= 20; ++i) CHECK_FALSE(looks_like(color_at(4 - near, near), color_of(i / 10.0), 20));
}

TEST_CASE("a colour bar shows the scale, and is pointed where values pass it") {
  const auto bar_width_at = [](const SeenPicture& picture, double y) {
    const Color end = palette_color(Palette::diverging, y < picture.height() / 2.0 ? 1 : 0);
    const double right = picture.frame().right;
    int width = 0;
    for (int x = 5; x < 80; ++x) width += looks_like(picture.at({right + x, y}), end, 8) ? 1 : 0;
    return width;
  };
  const SeenPicture within({{"", signed_map({0, 1, 2}, {0, 1}, {-2, 2})}});
  const PixelBox frame = within.frame();
  for (const double share : {0.1, 0.5, 0.75})
    CHECK(looks_like(within.at({frame.right + 38, pixel_in(frame, 0, share).y}),
                     palette_color(Palette::diverging, share), 3));
  const SeenPicture beyond({{"", signed_map({0, 1, 2}, {0, 1}, {-2, 2.1F})}});
  const double full = bar_width_at(within, frame.top + 2);
  CHECK(full > 20);
  CHECK(bar_width_at(beyond, beyond.frame().top + 10) < full / 2);
  CHECK(bar_width_at(beyond, beyond.frame().bottom - 3) == full);
}

TEST_CASE("cells smaller than pixels leave no moiré") {
  const int columns = GENERATE(1500, 2700, 9001);
  std::vector<float> stripes(columns, 2);
  for (int i = 0; i < columns; i += 2) stripes[i] = 0;
  const SeenPicture picture({{"", signed_map(evenly_spaced(0, 2, columns), {0, 1}, stripes)}});
  const PixelBox frame = picture.frame();
  const Color red = palette_color(Palette::diverging, 1);
  const Color white = palette_color(Palette::diverging, 0.5);
  double worst = 0;
  for (const double x : evenly_spaced(0.01, 0.99, 2000))
    worst =
        std::max(worst, std::abs(picture.at(pixel_in(frame, x, 0.5)).green - (red.green + white.green) / 2));
  CHECK(worst < 0.05 * (white.green - red.green));
}

TEST_CASE("a map keeps its shape unless it is very slender") {
  const auto aspect_drawn = [](double aspect) {
    const SeenPicture picture({{"", signed_map({0, 1}, {0, aspect}, {0})}});
    CHECK(picture.width() <= 1600);
    const PixelBox frame = picture.frame();
    return frame.height() / frame.width();
  };
  for (const double aspect : {0.125, 0.9, 8.0}) CHECK(std::abs(aspect_drawn(aspect) / aspect - 1) < 0.01);
  CHECK(aspect_drawn(1e-4) > 0.125);
  CHECK(aspect_drawn(1e4) < 8);
}

TEST_CASE("marks lie at their points") {
  MapPlot map = signed_map({0, 4}, {0, 2}, {0});
  map.raster.marks = {{Mark::Role::source, Mark::Form::dot, {{1, 1.5}}},
                      {Mark::Role::monitor, Mark::Form::box, {{3.5, 0.25}, {2, 1}}}};
  const SeenPicture picture({{"", map}});
  const PixelBox frame = picture.frame();
  const auto distance = [](Pixel a, Pixel b) { return std::hypot(a.x - b.x, a.y - b.y); };
  CHECK(distance(picture.bounds_of(mark_color(Mark::Role::source), frame).middle(),
                 pixel_in(frame, 0.25, 0.75)) < 1.5);
  const PixelBox box = picture.bounds_of(mark_color(Mark::Role::monitor), frame);
  CHECK(distance({box.left, box.top}, pixel_in(frame, 0.5, 0.5)) < 3);
  CHECK(distance({box.right, box.bottom}, pixel_in(frame, 0.875, 0.125)) < 3);
}

TEST_CASE("a curve keeps its gaps, its lone points and its narrowest peak") {
  Curve curve{"named", evenly_spaced(0, 1, 100'000), std::vector<double>(100'001, 0)};
  std::fill(curve.y.begin() + 50'000, curve.y.begin() + 70'000, kGapValue);
  curve.y[20'001] = 1;
  curve.y[65'000] = 0.5;
  const SeenPicture picture({{"", LinePlot{"x", "y", {curve}}}});
  const PixelBox frame = picture.frame();
  const auto ink_between = [&](double from, double to) {
    return picture.bounds_of(curve_color(0),
                             {pixel_in(frame, from, 0).x, frame.top, pixel_in(frame, to, 0).x, frame.bottom});
  };
  const PixelBox peak = ink_between(0.19, 0.21);
  CHECK(peak.height() > 0.85 * frame.height());
  CHECK(ink_between(0.8, 0.9).bottom == peak.bottom);
  CHECK(ink_between(0.505, 0.64).width() < 0);
  const Pixel lone = ink_between(0.505, 0.695).middle();
  CHECK(std::abs(lone.x - pixel_in(frame, 0.65, 0).x) < 1.5);
  CHECK(std::abs(lone.y - peak.middle().y) < 1.5);
  CHECK(picture.bounds_of(curve_color(0), picture.whole()).bottom > frame.bottom);  // in the legend
}

TEST_CASE("polar angles run anticlockwise from the right, and radii from the low value") {
  const auto angles = evenly_spaced(0, 360, 360);
  const SeenPicture picture(
      {{"", PolarPlot{
                "angle",
                "dB",
                {{"", angles, std::vector<double>(361, 0)}, {"", {120}, {-10}}, {"", {45}, {-kEndlessValue}}},
                -40,
                0}}});
  const PixelBox rim = picture.bounds_of(curve_color(0), picture.whole());
  CHECK(std::abs(rim.width() - rim.height()) <= 1);
  const double radius = 0.75 * (rim.width() / 2 - 1.5);
  const Pixel point = picture.bounds_of(curve_color(1), rim).middle();
  CHECK(std::abs(point.x - rim.middle().x + radius / 2) < 2);
  CHECK(std::abs(point.y - rim.middle().y + radius * std::numbers::sqrt3 / 2) < 2);
  const Pixel null = picture.bounds_of(curve_color(2), rim).middle();
  CHECK(std::hypot(null.x - rim.middle().x, null.y - rim.middle().y) < 2);
}

TEST_CASE("nine plots are read row by row") {
  std::vector<Plot> plots;
  for (int i = 1; i <= 9; ++i)
    plots.push_back({"", MapPlot{{"x", "y", {0, 1}, {0, 1}, true},
                                 {static_cast<float>(i)},
                                 {Palette::categories, "", 0, 1, std::vector<std::string>(10)}}});
  const SeenPicture picture(plots);
  for (int row = 0; row < 3; ++row)
    for (int column = 0; column < 3; ++column)
      CHECK(looks_like(picture.at(pixel_in(picture.whole(), (column + 0.5) / 3, 1 - (row + 0.4) / 3)),
                       category_color(1 + 3 * row + column)));
}

TEST_CASE("odd texts and values stay inside the picture") {
  std::string text =
      GENERATE(as<std::string>(), "", "\xff\xc0\x80 \xed\xa0\x80\xef\xbf\xbf\n\t\xe2\x82", "W", "µm² ");
  if (text.size() < 8)
    for (int i = 0; i < 12; ++i) text += text;
  const std::vector<Curve> curves{{text, {}, {}},
                                  {text, {1, 2, kEndlessValue, 3}, {kEndlessValue, -1e308, 0, kGapValue}},
                                  {text, {5}, {5e-324}}};
  MapPlot map{{text, text, {1e9, 1e9 + 1}, {0, 1e-9}, true}, {HUGE_VALF}, {Palette::sequential, text, 0, 0}};
  for (const auto form : {Mark::Form::path, Mark::Form::box, Mark::Form::dot, Mark::Form::arrow})
    for (const double far : {1e9, 1e300, 1.0 * kGapValue}) {
      map.raster.marks.push_back({Mark::Role::monitor, form, {{1e9, 0}, {far, -far}}, text});
      map.raster.marks.push_back({Mark::Role::source, form, {}, text});
    }
  std::vector<Plot> plots{{text, LinePlot{text, text, curves, {kGapValue}}},
                          {text, PolarPlot{text, text, curves, 0, kEndlessValue}},
                          {text, map}};
  for (const Plot& plot : plots) CHECK(SeenPicture({plot}, text).has_clear_border());
  CHECK(SeenPicture(plots, text).has_clear_border());
}

TEST_CASE("a map without a value for each cell is refused") {
  const std::vector<Plot> plots{{"", signed_map({0, 1, 2}, {0, 1}, {1})}};
  CHECK_THROWS_AS(to_png("", plots), RunError);
}

}  // namespace afdfd::test
