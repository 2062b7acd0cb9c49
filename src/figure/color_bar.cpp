#include "figure/color_bar.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace afdfd {
namespace {

// In ems.
constexpr double kBarThickness = 0.9;
constexpr double kLeastUprightBar = 8;
constexpr double kLongestLevelBar = 26;

/// `direction` is 1 for the high end and -1 for the low one.
double bar_tip_length(const MapPlot& plot, const AxisRange& range, int direction, double em) {
  // Values are rounded to floats, and the ends are not.
  const double slack = 1e-6 * std::max(std::abs(range.low), std::abs(range.high));
  const double end = direction > 0 ? range.high : range.low;
  const bool is_passed = std::any_of(plot.values.begin(), plot.values.end(),
                                     [&](double value) { return direction * (value - end) > slack; });
  return is_passed && plot.scale.palette != Palette::cyclic ? std::round(kBarThickness * em) : 0;
}

}  // namespace

ColorBar::ColorBar(const MapPlot& plot, const std::string& label, const Font& font, PixelSize map,
                   const Margins& taken)
    : colors_(plot.scale),
      em_(font.em()),
      is_upright_(map.height >= std::min(kLeastUprightBar * em_, map.width)),
      low_tip_(bar_tip_length(plot, colors_.range(), -1, em_)),
      high_tip_(bar_tip_length(plot, colors_.range(), 1, em_)),
      length_((is_upright_ ? map.height : std::min(map.width, std::round(kLongestLevelBar * em_))) -
              low_tip_ - high_tip_),
      distance_(std::round(is_upright_ ? 0.8 * em_ : taken.bottom + 0.6 * em_)),
      ruler_(
          font, is_upright_ ? AxisRuler::Side::right : AxisRuler::Side::bottom, colors_.range(), label,
          length_,
          {.is_in_degrees = plot.scale.palette == Palette::cyclic || is_label_in_degrees(plot.scale.label)}) {
}

Margins ColorBar::margins() const {
  Margins margins = ruler_.margins();
  (is_upright_ ? margins.right : margins.bottom) += distance_ + kBarThickness * em_;
  return margins;
}

void ColorBar::draw(Canvas& canvas, const PixelBox& map) const {
  const double thickness = std::round(kBarThickness * em_);
  const Pixel start = is_upright_ ? Pixel{map.right + distance_, map.bottom - low_tip_}
                                  : Pixel{std::round(map.middle().x - length_ / 2), map.bottom + distance_};
  const auto at = [&](double along, double across) {
    return is_upright_ ? Pixel{start.x + across, start.y - along} : Pixel{start.x + along, start.y + across};
  };
  const auto box_between = [&](double from, double to) {
    const Pixel one = at(from, 0);
    const Pixel other = at(to, thickness);
    return PixelBox{one.x, std::min(one.y, other.y), other.x, std::max(one.y, other.y)};
  };
  const std::array outline{at(0, 0),
                           at(length_, 0),
                           at(length_ + high_tip_, thickness / 2),
                           at(length_, thickness),
                           at(0, thickness),
                           at(-low_tip_, thickness / 2),
                           at(0, 0)};
  canvas.trace_path(outline);
  canvas.clipped([&] {
    for (auto along = std::lround(-low_tip_); along < std::lround(length_ + high_tip_); ++along) {
      const auto from = static_cast<double>(along);
      canvas.trace_box(box_between(from, from + 1));
      canvas.fill(colors_(std::lerp(colors_.range().low, colors_.range().high, (from + 0.5) / length_)));
    }
  });
  canvas.trace_path(outline);
  canvas.stroke({});
  ruler_.draw(canvas, box_between(0, length_));
}

}  // namespace afdfd
