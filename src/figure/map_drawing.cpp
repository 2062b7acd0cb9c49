#include <algorithm>
#include <cmath>

#include "afdfd/core/error.hpp"
#include "figure/color_bar.hpp"
#include "figure/mark_drawing.hpp"

namespace afdfd {
namespace {

/// A map that is more slender than this is stretched.
constexpr double kMostSlenderMap = 8.5;
constexpr double kStretchedSlenderness = 4;
constexpr double kStripHeightInEms = 4;

bool are_cell_edges(const std::vector<double>& edges) {
  return edges.size() >= 2 && std::all_of(edges.begin(), edges.end(), is_plottable) &&
         std::is_sorted(edges.begin(), edges.end());
}

class MapDrawing : public PlotDrawing {
 public:
  MapDrawing(const MapPlot& plot, Font font, SharedText shared)
      : plot_(plot),
        font_(std::move(font)),
        shared_(shared),
        x_(AxisRange::between(plot.raster.x_edges.front(), plot.raster.x_edges.back())),
        y_(AxisRange::between(plot.raster.y_edges.front(), plot.raster.y_edges.back())) {}

  PixelSize size_within(PixelSize room) const override {
    if (is_strip()) return {room.width, kStripHeightInEms * font_.em()};
    if (!plot_.raster.is_to_scale)
      return {room.width, std::min(room.height, 0.5 * room.width + 6 * font_.em())};
    double aspect = y_.span() / x_.span();
    if (is_stretched()) aspect = aspect > 1 ? kStretchedSlenderness : 1 / kStretchedSlenderness;
    const double width = std::min(room.width, room.height / aspect);
    return {width, width * aspect};
  }

  Margins margins(PixelSize size) const override {
    const Margins axes = axis_margins(size);
    return has_categories() ? axes : widest(axes, color_bar(size).margins());
  }

  std::vector<LegendEntry> legend() const override {
    std::vector<LegendEntry> entries;
    for (std::size_t i = 0; has_categories() && i < plot_.scale.categories.size(); ++i) {
      if (std::find(plot_.values.begin(), plot_.values.end(), static_cast<float>(i)) == plot_.values.end())
        continue;
      entries.push_back({plot_.scale.categories[i], i, [i](Canvas& canvas, const PixelBox& box) {
                           canvas.trace_box(box);
                           canvas.fill(category_color(i));
                           canvas.trace_box(box);
                           canvas.stroke({});
                         }});
    }
    for (auto& entry : mark_legend(plot_.raster.marks, font_.em())) entries.push_back(std::move(entry));
    if (is_stretched()) entries.push_back({"(not to scale)"});
    return entries;
  }

  void draw(Canvas& canvas, const PixelBox& area) const override {
    const Viewport view{area, x_, y_};
    paint_cells(canvas, plot_, view);
    draw_marks(canvas, plot_.raster.marks, view, plot_.scale.palette, font_);
    x_ruler(area.width()).draw(canvas, area);
    if (!is_strip()) y_ruler(area.height()).draw(canvas, area);
    if (!has_categories()) color_bar({area.width(), area.height()}).draw(canvas, area);
  }

 private:
  bool is_strip() const { return plot_.raster.y_label.empty(); }
  bool has_categories() const { return plot_.scale.palette == Palette::categories; }
  bool is_stretched() const {
    return plot_.raster.is_to_scale && !is_strip() &&
           std::max(x_.span(), y_.span()) > kMostSlenderMap * std::min(x_.span(), y_.span());
  }

  AxisRuler x_ruler(double length) const {
    const std::string& label = plot_.raster.x_label;
    return {font_, AxisRuler::Side::bottom, x_, label, length, {is_label_in_degrees(label), shared_.x}};
  }

  AxisRuler y_ruler(double length) const {
    const std::string& label = plot_.raster.y_label;
    return {font_, AxisRuler::Side::left, y_, label, length, {is_label_in_degrees(label), shared_.y}};
  }

  Margins axis_margins(PixelSize size) const {
    return widest(x_ruler(size.width).margins(), is_strip() ? Margins{} : y_ruler(size.height).margins());
  }

  ColorBar color_bar(PixelSize size) const {
    return {plot_, shared_.scale ? "" : plot_.scale.label, font_, size, axis_margins(size)};
  }

  const MapPlot& plot_;
  Font font_;
  SharedText shared_;
  AxisRange x_;
  AxisRange y_;
};

}  // namespace

std::unique_ptr<PlotDrawing> map_drawing(const MapPlot& plot, const Font& font, SharedText shared) {
  const Raster& raster = plot.raster;
  if (!are_cell_edges(raster.x_edges) || !are_cell_edges(raster.y_edges))
    throw RunError("cannot draw a map: the edges of its cells must be finite and ascend");
  if (plot.values.size() != raster.columns() * raster.rows())
    throw RunError("cannot draw a map: it does not have one value for each cell");
  return std::make_unique<MapDrawing>(plot, font, shared);
}

}  // namespace afdfd
