#pragma once

#include "figure/drawing.hpp"

namespace afdfd {

/// The colours that a scale gives to values.
class ValueColors {
 public:
  explicit ValueColors(const ColorScale& scale);

  const AxisRange& range() const { return range_; }
  /// Grey for a gap, and for an index that is not a category's.
  Color operator()(double value) const;

 private:
  bool is_categories_;
  AxisRange range_;
  std::vector<Color> levels_;
};

/// Fills the viewport's area. Cells have sharp edges, except where they are so small that they must be
/// blended.
void paint_cells(Canvas& canvas, const MapPlot& plot, const Viewport& view);

}  // namespace afdfd
