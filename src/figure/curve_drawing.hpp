#pragma once

#include "figure/legend.hpp"

namespace afdfd {

/// Calls `visit` with each of its points, gaps included.
template <class Visit>
void for_each_point(const Curve& curve, const Visit& visit) {
  for (std::size_t i = 0; i < curve.x.size() && i < curve.y.size(); ++i)
    visit(PlanePoint{curve.x[i], curve.y[i]});
}

/// Whether it has so few points that each is marked.
bool has_markers(const Curve& curve);

/// In the style of a plot's curve of that index. A point that is NaN is a gap.
void draw_curve(Canvas& canvas, std::span<const Pixel> points, std::size_t index, bool is_marked, double em);

/// Of the curves that have names.
std::vector<LegendEntry> curve_legend(const std::vector<Curve>& curves, double em);

}  // namespace afdfd
