#include "figure/mark_drawing.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "figure/mark_labels.hpp"

namespace afdfd {
namespace {

// In ems.
constexpr double kMarkDotRadius = 0.16;
/// A source at the same place shows inside it.
constexpr double kMonitorRingRadius = 0.33;
constexpr double kArrowHeadLength = 0.65;
constexpr double kHatchPitch = 0.75;

/// Empty if it cannot be drawn.
std::vector<Pixel> pixels_of_mark(const Mark& mark, const Viewport& view) {
  const bool needs_two = mark.form == Mark::Form::box || mark.form == Mark::Form::arrow;
  if (needs_two && mark.points.size() != 2) return {};
  // Cairo's coordinates overflow. A box is cut just out of sight, which does not bend it.
  const PixelBox limit = view.area.grown(mark.form == Mark::Form::box ? 10 : 20'000);
  std::vector<Pixel> points;
  for (const PlanePoint& point : mark.points) {
    const Pixel pixel = view(point);
    if (std::isnan(pixel.x) || std::isnan(pixel.y)) return {};
    points.push_back(
        {std::clamp(pixel.x, limit.left, limit.right), std::clamp(pixel.y, limit.top, limit.bottom)});
  }
  return points;
}

void trace_mark(Canvas& canvas, const PlacedMark& mark, double em) {
  const PixelBox box = mark.bounds();
  if (mark.is_dot()) {
    const double radius = mark.role == Mark::Role::monitor ? kMonitorRingRadius : kMarkDotRadius;
    canvas.trace_disc(box.middle(), radius * em);
  } else if (mark.form != Mark::Form::box) {
    canvas.trace_path(mark.points);
  } else if (box.width() < 1 || box.height() < 1) {
    // As a box it would be traced there and back, and its dashes would fill their gaps.
    canvas.trace_line(mark.points[0], mark.points[1]);
  } else {
    canvas.trace_box(box);
  }
}

void trace_arrow_head(Canvas& canvas, Pixel tail, Pixel tip, double em) {
  const double scale = kArrowHeadLength * em / std::hypot(tip.x - tail.x, tip.y - tail.y);
  const auto corner = [&](double along, double across) {
    const double dx = scale * (tip.x - tail.x);
    const double dy = scale * (tip.y - tail.y);
    return Pixel{tip.x + along * dx - across * dy, tip.y + along * dy + across * dx};
  };
  canvas.trace_path(std::array{tip, corner(-1, 0.38), corner(-1, -0.38), tip});
}

/// A source or a monitor. Its white rim sets it off from any colour of the map.
void draw_instrument(Canvas& canvas, const PlacedMark& mark, double em) {
  const bool is_monitor = mark.role == Mark::Role::monitor;
  const bool has_head = mark.form == Mark::Form::arrow && !mark.is_dot();
  Pen pen{mark_color(mark.role), (is_monitor ? 0.1 : 0.13) * em};
  if (is_monitor && !mark.is_dot()) pen.dashes = {4, 3};
  for (const Pen& layer : {Pen{kPaper, pen.width + 3, {}, pen.dashes.empty() ? 0.9 : 0.6}, pen}) {
    trace_mark(canvas, mark, em);
    if (has_head) trace_arrow_head(canvas, mark.points[0], mark.points[1], em);
    canvas.stroke(layer);
  }
  if (has_head) trace_arrow_head(canvas, mark.points[0], mark.points[1], em);
  if (mark.is_dot() && !is_monitor) trace_mark(canvas, mark, em);
  canvas.fill(pen.color);
}

void draw_pml_boxes(Canvas& canvas, const std::vector<PixelBox>& boxes, const PixelBox& area, double em) {
  if (boxes.empty()) return;
  const Color color = mark_color(Mark::Role::pml);
  for (const PixelBox& box : boxes) canvas.trace_box(box);
  canvas.clipped([&] {
    canvas.trace_box(area);
    canvas.fill({0.85, 0.85, 0.85}, 0.15);
    const long pitch = std::lround(kHatchPitch * em);
    for (long shift = 0; shift < std::lround(area.width() + area.height()); shift += pitch) {
      const double x = area.left + static_cast<double>(shift);
      canvas.trace_line({x, area.top}, {x - std::round(area.height()), area.top + std::round(area.height())});
    }
    canvas.stroke({color, 1.2, {}, 0.75});
  });
  for (const PixelBox& box : boxes) canvas.trace_box(box);
  canvas.stroke({color, 2});
}

/// All at once, so that no rim covers a line.
void draw_outlines(Canvas& canvas, const std::vector<PlacedMark>& marks, Palette palette, double em) {
  const Color dark = mark_color(Mark::Role::outline);
  const bool is_map_dark = palette == Palette::sequential || palette == Palette::cyclic;
  const double width = 0.085 * em;
  const auto stroke_all = [&](const Pen& pen) {
    for (const PlacedMark& mark : marks)
      if (mark.role == Mark::Role::outline) trace_mark(canvas, mark, em);
    canvas.stroke(pen);
  };
  if (palette != Palette::categories) stroke_all({is_map_dark ? dark : kPaper, width + 2.5, {}, 0.55});
  stroke_all({is_map_dark ? kPaper : dark, width});
}

void draw_role_sample(Canvas& canvas, const PixelBox& box, Mark::Role role, Mark::Form form, double em) {
  const double y = std::round(box.middle().y);
  if (role == Mark::Role::pml)
    draw_pml_boxes(canvas, {box}, box, em);
  else if (form == Mark::Form::dot)
    draw_instrument(canvas, {role, form, {box.middle()}}, em);
  else
    draw_instrument(canvas, {role, form, {{box.left, y}, {box.right, y}}}, em);
}

}  // namespace

void draw_marks(Canvas& canvas, const std::vector<Mark>& marks, const Viewport& view, Palette palette,
                const Font& font) {
  const double em = font.em();
  std::vector<PlacedMark> placed;
  std::vector<PixelBox> pml_boxes;
  for (const Mark& mark : marks) {
    PlacedMark candidate{mark.role, mark.form, pixels_of_mark(mark, view), mark.label};
    if (candidate.points.empty() || !overlap(candidate.bounds(), view.area.grown(1))) continue;
    if (mark.role == Mark::Role::pml) pml_boxes.push_back(candidate.bounds());
    placed.push_back(std::move(candidate));
  }
  const auto draw_instruments = [&](bool are_dots) {
    for (const Mark::Role role : {Mark::Role::monitor, Mark::Role::source})
      for (const PlacedMark& mark : placed)
        if (mark.role == role && mark.is_dot() == are_dots) draw_instrument(canvas, mark, em);
  };
  canvas.trace_box(view.area);
  canvas.clipped([&] {
    draw_pml_boxes(canvas, pml_boxes, view.area, em);
    draw_outlines(canvas, placed, palette, em);
    draw_instruments(false);
  });
  canvas.trace_box(view.area);
  canvas.stroke({});
  canvas.trace_box(view.area.grown(em));  // a dot on the frame stays whole
  canvas.clipped([&] { draw_instruments(true); });
  draw_mark_labels(canvas, placed, view.area, Font(0.8 * em));
}

std::vector<LegendEntry> mark_legend(const std::vector<Mark>& marks, double em) {
  std::vector<LegendEntry> entries;
  const auto explain = [&](Mark::Role role, const char* name) {
    const Mark* sample = nullptr;
    for (const Mark& mark : marks)
      if (mark.role == role && (sample == nullptr || sample->form == Mark::Form::dot)) sample = &mark;
    if (sample == nullptr) return;
    entries.push_back({name, 0, [role, em, form = sample->form](Canvas& canvas, const PixelBox& box) {
                         draw_role_sample(canvas, box, role, form, em);
                       }});
  };
  explain(Mark::Role::pml, "PML");
  explain(Mark::Role::source, "source");
  explain(Mark::Role::monitor, "monitor");
  return entries;
}

}  // namespace afdfd
