#include <algorithm>
#include <cmath>
#include <numbers>

#include "figure/curve_drawing.hpp"
#include "figure/plot_drawing.hpp"

namespace afdfd {
namespace {

// In ems, beyond the rim.
constexpr double kAngleTextGap = 0.45;
constexpr double kAngleTextWidth = 3.8;
constexpr double kAngleTextHeight = 1.6;

/// The whole quadrants that hold all curves, in degrees.
struct PolarSector {
  int first = 0;
  int last = 360;

  bool is_disc() const { return last - first == 360; }
  bool holds(int angle) const { return ((angle - first) % 360 + 360) % 360 <= last - first; }
};

PolarSector sector_of_curves(const std::vector<Curve>& curves) {
  double low = 720;
  double high = -720;
  for (const Curve& curve : curves)
    for (const double angle : curve.x)
      if (is_plottable(angle)) {
        low = std::min(low, angle);
        high = std::max(high, angle);
      }
  if (low > high || low < -720 || high > 720) return {};
  const int first = 90 * static_cast<int>(std::floor(low / 90 + 1e-9));
  const int last = std::max(first + 90, 90 * static_cast<int>(std::ceil(high / 90 - 1e-9)));
  if (last - first <= 180) return {first, last};
  return first < 0 ? PolarSector{-180, 180} : PolarSector{};
}

/// Whether one more step would bring it to where it began.
bool goes_full_circle(const Curve& curve) {
  if (curve.x.size() < 4) return false;
  const double turn = std::abs(curve.x.back() - curve.x.front());
  return turn < 360 && 360 - turn <= 1.001 * turn / static_cast<double>(curve.x.size() - 1);
}

Pixel pixel_at_angle(Pixel centre, double degrees, double radius) {
  const double angle = std::remainder(degrees, 360.0) * std::numbers::pi / 180;
  return {centre.x + radius * std::cos(angle), centre.y - radius * std::sin(angle)};
}

/// With its angles anticlockwise from the right.
PolarPlot turned_to_right(PolarPlot plot) {
  for (Curve& curve : plot.curves) {
    for (double& angle : curve.x) angle = plot.starts_at_top ? 90 - angle : angle;
  }
  return plot;
}

/// The radii have a ruler of their own at the left, where no curve crosses their text.
class PolarDrawing : public PlotDrawing {
 public:
  PolarDrawing(const PolarPlot& plot, Font font)
      : plot_(turned_to_right(plot)),
        font_(std::move(font)),
        radii_(AxisRange::between(plot.low, plot.high)),
        sector_(sector_of_curves(plot_.curves)),
        reach_{sector_.holds(180) ? -1.0 : 0, sector_.holds(90) ? -1.0 : 0, sector_.holds(0) ? 1.0 : 0,
               sector_.holds(270) ? 1.0 : 0} {}

  PixelSize size_within(PixelSize room) const override {
    const double radius = std::floor(std::min({room.width / reach_.width(), room.height / reach_.height(),
                                               (sector_.is_disc() ? 16 : 21) * font_.em()}));
    return {radius * reach_.width(), radius * reach_.height()};
  }

  Margins margins(PixelSize size) const override {
    const double beside = kAngleTextWidth * font_.em();
    const double above = kAngleTextHeight * font_.em();
    Margins ruler = radius_ruler(size.width / reach_.width()).margins();
    ruler.left += ruler_distance();
    const double caption = font_.height(angle_caption(size.width));
    return widest(ruler, {beside, above, beside, above + caption});
  }

  std::vector<LegendEntry> legend() const override { return curve_legend(plot_.curves, font_.em()); }

  void draw(Canvas& canvas, const PixelBox& area) const override {
    const double radius = area.width() / reach_.width();
    const Pixel centre{area.left - reach_.left * radius, area.top - reach_.top * radius};
    const AxisRuler ruler = radius_ruler(radius);
    for (const Tick& tick : ruler.ticks()) canvas.trace_path(arc(centre, radius * radii_.share(tick.value)));
    canvas.stroke(grid_pen());
    draw_spokes(canvas, centre, radius);
    auto rim = arc(centre, radius);
    if (!sector_.is_disc()) rim.insert(rim.end(), {centre, rim.front()});
    canvas.trace_path(rim);
    canvas.stroke({});
    for (std::size_t i = 0; i < plot_.curves.size(); ++i)
      draw_curve(canvas, pixels_of(plot_.curves[i], centre, radius), i, has_markers(plot_.curves[i]),
                 font_.em());

    const double x = area.left - ruler_distance();
    canvas.trace_line({x, area.top}, {x, area.top + radius});
    canvas.stroke({});
    ruler.draw(canvas, {x, area.top, x, area.top + radius});
    const auto caption = angle_caption(area.width());
    const double below = kAngleTextHeight * font_.em() + font_.height(caption) / 2;
    canvas.write_block(font_, caption, {area.middle().x, area.bottom + below});
  }

 private:
  static Pen grid_pen() { return {{0.84, 0.84, 0.84}, 1.5}; }

  AxisRuler radius_ruler(double radius) const {
    return {font_,  AxisRuler::Side::left,
            radii_, plot_.radius_label,
            radius, {.runs_downwards = !sector_.holds(90)}};
  }

  double ruler_distance() const { return (sector_.holds(180) ? kAngleTextWidth : 2) * font_.em(); }

  std::vector<std::string> angle_caption(double width) const {
    return font_.wrapped(plot_.angle_label, width + 2 * kAngleTextWidth * font_.em(), 2);
  }

  std::vector<Pixel> arc(Pixel centre, double radius) const {
    std::vector<Pixel> points;
    for (int angle = sector_.first; angle <= sector_.last; ++angle)
      points.push_back(pixel_at_angle(centre, angle, radius));
    return points;
  }

  void draw_spokes(Canvas& canvas, Pixel centre, double radius) const {
    const double em = font_.em();
    const int step = radius < 5 * em ? 90 : 30;
    for (int angle = sector_.first; angle <= sector_.last; angle += step) {
      if (sector_.is_disc() && (angle == -180 || angle == 360)) continue;  // the other end has this spoke
      canvas.trace_line(centre, pixel_at_angle(centre, angle, radius));
      canvas.stroke(grid_pen());
      const std::string text = tick_text(plot_.starts_at_top ? 180 - (angle + 450) % 360 : angle, 0) + "°";
      const Pixel outwards = pixel_at_angle({}, angle, 1);
      const Pixel near = pixel_at_angle(centre, angle, radius + kAngleTextGap * em);
      canvas.write(font_, text, {near.x + outwards.x * font_.width(text) / 2, near.y + outwards.y * em / 2},
                   TextAlign::centre);
    }
  }

  std::vector<Pixel> pixels_of(const Curve& curve, Pixel centre, double radius) const {
    std::vector<Pixel> points;
    for_each_point(curve, [&](const PlanePoint& point) {
      // A null of a pattern in decibels is −∞, which belongs at the centre.
      const double share = std::clamp(radii_.share(point.y), 0.0, 1.0);
      points.push_back(is_plottable(point.x) ? pixel_at_angle(centre, point.x, radius * share)
                                             : Pixel{NAN, NAN});
    });
    if (goes_full_circle(curve) && !points.empty()) points.push_back(points.front());
    return points;
  }

  PolarPlot plot_;
  Font font_;
  AxisRange radii_;
  PolarSector sector_;
  /// The box around the sector, in radii from its centre.
  PixelBox reach_;
};

}  // namespace

std::unique_ptr<PlotDrawing> polar_drawing(const PolarPlot& plot, const Font& font) {
  return std::make_unique<PolarDrawing>(plot, font);
}

}  // namespace afdfd
