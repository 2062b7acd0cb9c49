#pragma once

#include "figure/axis_ruler.hpp"
#include "figure/legend.hpp"

namespace afdfd {

struct PixelSize {
  double width = 0;
  double height = 0;
};

/// A plot as the layout of a picture sees it: an area for the data, with axes around it. It refers to the
/// plot.
class PlotDrawing {
 public:
  virtual ~PlotDrawing() = default;

  /// Of its area.
  virtual PixelSize size_within(PixelSize room) const = 0;
  virtual Margins margins(PixelSize size) const = 0;
  virtual std::vector<LegendEntry> legend() const = 0;
  /// The area's edges lie between pixels.
  virtual void draw(Canvas& canvas, const PixelBox& area) const = 0;
};

/// The text that a map leaves out: that of an axis if a neighbour has it, and its scale's label if its title
/// does.
struct SharedText {
  bool x = false;
  bool y = false;
  bool scale = false;
};

std::unique_ptr<PlotDrawing> line_drawing(const LinePlot& plot, const Font& font);
std::unique_ptr<PlotDrawing> polar_drawing(const PolarPlot& plot, const Font& font);
/// Throws RunError if the map does not have one value for each of one or more cells.
std::unique_ptr<PlotDrawing> map_drawing(const MapPlot& plot, const Font& font, SharedText shared);

/// Where the points of a plane lie in a picture.
struct Viewport {
  PixelBox area;
  AxisRange x;
  AxisRange y;

  Pixel operator()(PlanePoint point) const {
    return {area.left + area.width() * x.share(point.x), area.bottom - area.height() * y.share(point.y)};
  }
};

}  // namespace afdfd
