#include <algorithm>
#include <cmath>
#include <limits>

#include "figure/curve_drawing.hpp"
#include "figure/plot_drawing.hpp"

namespace afdfd {
namespace {

/// Of one coordinate of the points that can be drawn. Gaps count too along x, so that one at an end shows.
AxisRange range_of_curves(const std::vector<Curve>& curves, double PlanePoint::*coordinate) {
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const Curve& curve : curves)
    for_each_point(curve, [&](const PlanePoint& point) {
      if (!is_plottable(point.x) || !is_plottable(point.*coordinate)) return;
      low = std::min(low, point.*coordinate);
      high = std::max(high, point.*coordinate);
    });
  return AxisRange::between(low, high);
}

class LineDrawing : public PlotDrawing {
 public:
  LineDrawing(const LinePlot& plot, Font font)
      : plot_(plot),
        font_(std::move(font)),
        x_(range_of_curves(plot.curves, &PlanePoint::x)),
        y_(range_of_curves(plot.curves, &PlanePoint::y).padded(0.05)) {
    if (x_.low > 0 && x_.low < 0.01 * x_.span()) x_.low = 0;  // a trace begins a step after 0
    if (std::any_of(plot.curves.begin(), plot.curves.end(), has_markers)) x_ = x_.padded(0.03);
  }

  PixelSize size_within(PixelSize room) const override {
    return {room.width, std::min(room.height, 0.4 * room.width + 7 * font_.em())};
  }

  Margins margins(PixelSize size) const override {
    return widest(x_ruler(size.width).margins(), y_ruler(size.height).margins());
  }

  std::vector<LegendEntry> legend() const override { return curve_legend(plot_.curves, font_.em()); }

  void draw(Canvas& canvas, const PixelBox& area) const override {
    const Viewport view{area, x_, y_};
    const AxisRuler along_x = x_ruler(area.width());
    const AxisRuler along_y = y_ruler(area.height());
    const auto trace_upright = [&](double x) { canvas.trace_line(view({x, y_.low}), view({x, y_.high})); };

    for (const Tick& tick : along_y.ticks())
      canvas.trace_line(view({x_.low, tick.value}), view({x_.high, tick.value}));
    if (plot_.dividers.empty())  // or they could be taken for each other
      for (const Tick& tick : along_x.ticks()) trace_upright(tick.value);
    canvas.stroke({.color = {0.92, 0.92, 0.92}});
    for (const double x : plot_.dividers)
      if (x > x_.low && x < x_.high) trace_upright(x);
    canvas.stroke({.color = {0.5, 0.5, 0.5}, .dashes = {4, 4}});

    for (std::size_t i = 0; i < plot_.curves.size(); ++i) {
      std::vector<Pixel> points;
      for_each_point(plot_.curves[i], [&](const PlanePoint& point) {
        points.push_back(is_plottable(point.x) && is_plottable(point.y) ? view(point) : Pixel{NAN, NAN});
      });
      draw_curve(canvas, points, i, has_markers(plot_.curves[i]), font_.em());
    }
    canvas.trace_box(area);
    canvas.stroke({});
    along_x.draw(canvas, area);
    along_y.draw(canvas, area);
  }

 private:
  AxisRuler x_ruler(double length) const {
    return {font_, AxisRuler::Side::bottom, x_, plot_.x_label, length};
  }
  AxisRuler y_ruler(double length) const { return {font_, AxisRuler::Side::left, y_, plot_.y_label, length}; }

  const LinePlot& plot_;
  Font font_;
  AxisRange x_;
  AxisRange y_;
};

}  // namespace

std::unique_ptr<PlotDrawing> line_drawing(const LinePlot& plot, const Font& font) {
  return std::make_unique<LineDrawing>(plot, font);
}

}  // namespace afdfd
