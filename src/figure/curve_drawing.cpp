#include "figure/curve_drawing.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace afdfd {
namespace {

constexpr std::size_t kMostMarkedPoints = 25;
constexpr double kMarkerRadiusInEms = 0.22;

/// Curves of one colour differ in their dashes.
Pen curve_pen(std::size_t index, double em) {
  const std::array<std::vector<double>, 4> dashes{{{}, {3, 2.4}, {0, 2}, {4, 2, 0, 2}}};
  return {curve_color(index), 0.125 * em, dashes[index / kCurveColorCount % dashes.size()]};
}

/// Of each run of points within one column of pixels, keeps the ends and the extremes.
std::vector<Pixel> thinned_to_columns(std::span<const Pixel> points) {
  std::vector<Pixel> kept;
  for (auto first = points.begin(); first != points.end();) {
    const auto end = std::find_if(
        first, points.end(), [&](const Pixel& point) { return std::floor(point.x) != std::floor(first->x); });
    const auto [top, bottom] =
        std::minmax_element(first, end, [](const Pixel& a, const Pixel& b) { return a.y < b.y; });
    std::array corners{first, std::min(top, bottom), std::max(top, bottom), end - 1};
    std::for_each(corners.begin(), std::unique(corners.begin(), corners.end()),
                  [&](auto corner) { kept.push_back(*corner); });
    first = end;
  }
  return kept;
}

/// In short pieces, since Cairo's time for a line grows with how often it crosses itself.
void stroke_long_line(Canvas& canvas, std::span<const Pixel> points, const Pen& pen) {
  constexpr std::size_t kSegmentsInPiece = 64;
  double travelled = 0;
  for (std::size_t first = 0; first + 1 < points.size(); first += kSegmentsInPiece) {
    const auto piece = points.subspan(first, std::min(kSegmentsInPiece + 1, points.size() - first));
    canvas.trace_path(piece);
    canvas.stroke(pen, travelled);
    for (std::size_t i = 1; i < piece.size(); ++i)
      travelled += std::hypot(piece[i].x - piece[i - 1].x, piece[i].y - piece[i - 1].y);
  }
}

}  // namespace

bool has_markers(const Curve& curve) { return curve.x.size() <= kMostMarkedPoints; }

void draw_curve(Canvas& canvas, std::span<const Pixel> points, std::size_t index, bool is_marked, double em) {
  const Pen pen = curve_pen(index, em);
  const auto is_gap = [](const Pixel& point) { return std::isnan(point.x) || std::isnan(point.y); };
  for (auto first = points.begin(); first != points.end();) {
    const auto end = std::find_if(first, points.end(), is_gap);
    const std::span<const Pixel> run(first, end);
    stroke_long_line(canvas, thinned_to_columns(run), pen);
    if (is_marked || run.size() == 1)
      for (const Pixel& point : run) {
        canvas.trace_disc(point, kMarkerRadiusInEms * em);
        canvas.fill(pen.color);
      }
    first = std::find_if_not(end, points.end(), is_gap);
  }
}

std::vector<LegendEntry> curve_legend(const std::vector<Curve>& curves, double em) {
  std::vector<LegendEntry> entries;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    if (curves[i].name.empty()) continue;
    const auto draw_sample = [i, em, is_marked = has_markers(curves[i])](Canvas& canvas,
                                                                         const PixelBox& box) {
      const Pixel middle{box.middle().x, std::round(box.middle().y)};
      canvas.trace_line({box.left, middle.y}, {box.right, middle.y});
      canvas.stroke(curve_pen(i, em));
      if (is_marked) draw_curve(canvas, {&middle, 1}, i, true, em);
    };
    entries.push_back({curves[i].name, i, draw_sample});
  }
  return entries;
}

}  // namespace afdfd
