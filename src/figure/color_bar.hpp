#pragma once

#include "figure/cell_painting.hpp"

namespace afdfd {

/// At the right of a map, or under one that is too low for that. An end is pointed if values lie beyond it.
class ColorBar {
 public:
  /// `taken` is what the map's axes need.
  ColorBar(const MapPlot& plot, const std::string& label, const Font& font, PixelSize map,
           const Margins& taken);

  /// Around the map.
  Margins margins() const;
  void draw(Canvas& canvas, const PixelBox& map) const;

 private:
  ValueColors colors_;
  double em_;
  bool is_upright_;
  /// The lengths of the pointed ends, or 0.
  double low_tip_;
  double high_tip_;
  /// Between the ends.
  double length_;
  /// From the map.
  double distance_;
  AxisRuler ruler_;
};

}  // namespace afdfd
