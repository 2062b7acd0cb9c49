#include "figure/ruler.hpp"

#include <algorithm>
#include <cmath>

namespace afdfd {
namespace {

// In ems.
constexpr double kTickLength = 0.3;
constexpr double kTickTextDistance = 0.55;
constexpr double kEasyClearance = 1.6;
constexpr double kLeastClearance = 0.4;
constexpr double kLeastLabelRoom = 9;

std::vector<Tick> every_other_tick(const std::vector<Tick>& ticks) {
  std::vector<Tick> kept;
  for (std::size_t i = 0; i < ticks.size(); i += 2) kept.push_back(ticks[i]);
  return kept;
}

}  // namespace

Margins widest(const Margins& one, const Margins& other) {
  return {std::max(one.left, other.left), std::max(one.top, other.top), std::max(one.right, other.right),
          std::max(one.bottom, other.bottom)};
}

bool is_label_in_degrees(const std::string& label) {
  return label.ends_with("(°)") || label.ends_with("(degrees)") || label.ends_with("(deg)");
}

Ruler::Ruler(const Font& font, Side side, const AxisRange& range, const std::string& label, double length)
    : Ruler(font, side, range, label, length, {.is_in_degrees = is_label_in_degrees(label)}) {}

Ruler::Ruler(const Font& font, Side side, const AxisRange& range, const std::string& label, double length,
             Style style)
    : font_(font), side_(side), range_(range), length_(length), style_(style) {
  const auto choices = tick_choices(range, label, style.is_in_degrees);
  std::size_t chosen = 0;
  for (; chosen + 1 < choices.size(); ++chosen) {
    const bool is_next_sparse = choices[chosen + 1].marks.size() < 3;
    if (clearance(choices[chosen].marks) >= (is_next_sparse ? kLeastClearance : kEasyClearance)) break;
  }
  // Every other tick of a finer choice is less round, but one tick alone gives no scale.
  while (chosen > 0 && choices[chosen].marks.size() < 2) --chosen;
  ticks_ = choices[chosen].marks;
  while (clearance(ticks_) < kLeastClearance) ticks_ = every_other_tick(ticks_);
  label_ = font.wrapped(choices[chosen].label, std::max(length, kLeastLabelRoom * font.em()), 2);
}

double Ruler::widest_text(const std::vector<Tick>& ticks) const {
  double width = 0;
  for (const Tick& tick : ticks) width = std::max(width, font_.width(tick.text));
  return width;
}

double Ruler::clearance(const std::vector<Tick>& ticks) const {
  if (ticks.size() < 2) return kEasyClearance;
  const double pitch = length_ * (ticks[1].value - ticks[0].value) / range_.span();
  return (pitch - (side_ == Side::bottom ? widest_text(ticks) : 0.8 * font_.em())) / font_.em();
}

double Ruler::label_distance() const {
  return (kTickTextDistance + 0.3) * font_.em() + (side_ == Side::bottom ? font_.em() : widest_text(ticks_));
}

Margins Ruler::margins() const {
  double depth = kTickLength * font_.em();
  double before = 0;
  double after = 0;
  const auto make_room = [&](double share, double extent) {
    before = std::max(before, extent / 2 - share * length_);
    after = std::max(after, extent / 2 - (1 - share) * length_);
  };
  if (!style_.is_bare) {
    depth = label_distance() + font_.height(label_);
    for (const Tick& tick : ticks_)
      make_room(range_.share(tick.value), side_ == Side::bottom ? font_.width(tick.text) : font_.em());
    make_room(0.5, font_.width(label_));
  }
  if (style_.runs_downwards) std::swap(before, after);
  if (side_ == Side::bottom) return {before, 0, after, depth};
  return side_ == Side::left ? Margins{depth, after, 0, before} : Margins{0, after, depth, before};
}

void Ruler::draw(Canvas& canvas, const PixelBox& box) const {
  const auto outside = [&](double share, double distance) -> Pixel {
    if (side_ == Side::bottom) return {std::lerp(box.left, box.right, share), box.bottom + distance};
    return {side_ == Side::left ? box.left - distance : box.right + distance,
            std::lerp(box.bottom, box.top, style_.runs_downwards ? 1 - share : share)};
  };
  const double em = font_.em();
  for (const Tick& tick : ticks_) {
    const double share = range_.share(tick.value);
    canvas.trace_line(outside(share, 0), outside(share, kTickLength * em));
    canvas.stroke({});
    if (style_.is_bare) continue;
    if (side_ == Side::bottom)
      canvas.write(font_, tick.text, outside(share, (kTickTextDistance + 0.45) * em), TextAlign::centre);
    else
      canvas.write(font_, tick.text, outside(share, kTickTextDistance * em),
                   side_ == Side::left ? TextAlign::right : TextAlign::left);
  }
  if (style_.is_bare) return;
  const Pixel middle = outside(0.5, label_distance() + font_.height(label_) / 2);
  if (side_ == Side::bottom)
    canvas.write_block(font_, label_, middle);
  else
    canvas.write_block_upwards(font_, label_, middle);
}

}  // namespace afdfd
