#include "figure/mark_labels.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace afdfd {
namespace {

/// More would hide the map.
constexpr std::size_t kMostMarkLabels = 40;

/// What a label had better not cover: the PML, and the dots, arrows and lines of sources and monitors.
std::vector<PixelBox> label_obstacles(const std::vector<PlacedMark>& marks, double em) {
  std::vector<PixelBox> obstacles;
  for (const PlacedMark& mark : marks) {
    if (mark.role == Mark::Role::outline) continue;
    const PixelBox box = mark.bounds();
    if (mark.role == Mark::Role::pml || mark.is_dot() || mark.form == Mark::Form::arrow) {
      obstacles.push_back(box.grown(mark.role == Mark::Role::pml ? 0 : 0.5 * em));
      continue;
    }
    for (const double x : {box.left, box.right})
      obstacles.push_back(PixelBox{x, box.top, x, box.bottom}.grown(2));
    for (const double y : {box.top, box.bottom})
      obstacles.push_back(PixelBox{box.left, y, box.right, y}.grown(2));
  }
  return obstacles;
}

/// The top left corners that a label may have, best first.
std::vector<Pixel> label_corners(const PlacedMark& mark, double width, double height, double em) {
  const bool is_small = mark.is_dot() || mark.form == Mark::Form::arrow;
  const double gap = (is_small ? 0.65 : 0.25) * em;
  const PixelBox box = mark.bounds();
  const double above = box.top - gap - height;
  const double below = box.bottom + gap;
  const double before = box.left - gap - width;
  const double after = box.right + gap;
  std::vector<Pixel> corners;
  if (is_small) {
    const Pixel centred{box.middle().x - width / 2, box.middle().y - height / 2};
    return {{after, centred.y}, {before, centred.y}, {centred.x, above}, {centred.x, below},
            {after, above},     {before, above},     {after, below},     {before, below}};
  }
  const bool has_room_inside = box.width() > width + 2 * gap && box.height() > height + 2 * gap;
  for (const double share : {0.0, 1.0, 0.5, 0.25, 0.75}) {
    const double x = std::lerp(box.left + gap, box.right - gap - width, share);
    const double y = std::lerp(box.top + gap, box.bottom - gap - height, share);
    if (has_room_inside) corners.insert(corners.end(), {{x, box.top + gap}, {x, box.bottom - gap - height}});
    if (box.width() >= box.height())
      corners.insert(corners.end(), {{x, above}, {x, below}});
    else
      corners.insert(corners.end(), {{after, y}, {before, y}});
  }
  return corners;
}

/// The nearest box of the same size within the area.
PixelBox moved_inside(const PixelBox& box, const PixelBox& area) {
  const double left = std::max(area.left, std::min(box.left, area.right - box.width()));
  const double top = std::max(area.top, std::min(box.top, area.bottom - box.height()));
  return {left, top, left + box.width(), top + box.height()};
}

}  // namespace

PixelBox PlacedMark::bounds() const {
  PixelBox box{points[0].x, points[0].y, points[0].x, points[0].y};
  for (const Pixel& point : points)
    box = {std::min(box.left, point.x), std::min(box.top, point.y), std::max(box.right, point.x),
           std::max(box.bottom, point.y)};
  return box;
}

bool PlacedMark::is_dot() const {
  const PixelBox box = bounds();
  return form == Mark::Form::dot || (role != Mark::Role::outline && std::max(box.width(), box.height()) < 3);
}

bool overlap(const PixelBox& one, const PixelBox& other) {
  return one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
}

void draw_mark_labels(Canvas& canvas, const std::vector<PlacedMark>& marks, const PixelBox& area,
                      const Font& font) {
  const double em = font.em();
  const double padding = 0.25 * em;
  const PixelBox inside = area.grown(-padding);
  const auto obstacles = label_obstacles(marks, em);
  std::vector<PixelBox> taken;
  for (const PlacedMark& mark : marks) {
    if (mark.label.empty() || mark.role == Mark::Role::pml || taken.size() == kMostMarkLabels) continue;
    const std::string text = font.shortened(mark.label, std::min(16 * em, inside.width() - 2 * padding));
    const double width = font.width(text) + 2 * padding;
    const double height = font.line_height();
    std::optional<PixelBox> best;
    double least_cost = 0;
    for (const Pixel& corner : label_corners(mark, width, height, em)) {
      const PixelBox box = moved_inside({corner.x, corner.y, corner.x + width, corner.y + height}, inside);
      const auto is_hit = [&](const PixelBox& other) { return overlap(box, other); };
      if (std::any_of(taken.begin(), taken.end(), is_hit)) continue;
      const double moved = std::hypot(box.left - corner.x, box.top - corner.y);
      const double cost = static_cast<double>(std::count_if(obstacles.begin(), obstacles.end(), is_hit)) +
                          std::floor(2 * moved / em) / 10;
      if (best && cost >= least_cost) continue;
      best = box;
      least_cost = cost;
    }
    if (!best) continue;
    taken.push_back(best->grown(2));
    canvas.trace_box(*best);
    canvas.fill(kPaper, 0.88);
    canvas.write(font, text, best->middle(), TextAlign::centre, mark_color(mark.role));
  }
}

}  // namespace afdfd
