#include "figure/legend.hpp"

#include <algorithm>
#include <numeric>

namespace afdfd {
namespace {

constexpr std::size_t kMostLegendEntries = 24;

// In ems.
constexpr double kLegendSampleWidth = 1.9;
constexpr double kLegendNameIndent = 2.3;
constexpr double kLegendColumnGap = 1.4;
constexpr double kLegendTopGap = 0.6;

double name_indent(const LegendEntry& entry) { return entry.draw_sample ? kLegendNameIndent : 0; }

}  // namespace

Legend::Legend(const Font& font, std::vector<LegendEntry> entries, double room)
    : font_(font), entries_(std::move(entries)) {
  if (entries_.empty()) return;
  if (entries_.size() > kMostLegendEntries) {
    const std::size_t left_out = entries_.size() - kMostLegendEntries + 1;
    entries_.resize(kMostLegendEntries);
    entries_.back() = {"and " + std::to_string(left_out) + " more"};
  }
  for (auto& entry : entries_) entry.name = font.shortened(entry.name, room - kLegendNameIndent * font.em());
  for (std::size_t rows = 1; rows <= entries_.size(); ++rows) {
    arrange((entries_.size() + rows - 1) / rows);
    if (width() <= room) break;
  }
}

void Legend::arrange(std::size_t columns) {
  column_widths_.assign(columns, 0);
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    double& width = column_widths_[i % columns];
    width = std::max(
        width, font_.width(entries_[i].name) + (name_indent(entries_[i]) + kLegendColumnGap) * font_.em());
  }
}

double Legend::width() const {
  if (entries_.empty()) return 0;
  return std::accumulate(column_widths_.begin(), column_widths_.end(), -kLegendColumnGap * font_.em());
}

double Legend::height() const {
  if (entries_.empty()) return 0;
  const std::size_t rows = (entries_.size() + column_widths_.size() - 1) / column_widths_.size();
  return kLegendTopGap * font_.em() + static_cast<double>(rows) * font_.line_height();
}

void Legend::draw(Canvas& canvas, Pixel top_middle) const {
  const double em = font_.em();
  Pixel at{0, top_middle.y + kLegendTopGap * em - font_.line_height() / 2};
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const std::size_t column = i % column_widths_.size();
    if (column == 0) at = {top_middle.x - width() / 2, at.y + font_.line_height()};
    if (entries_[i].draw_sample)
      entries_[i].draw_sample(canvas,
                              {at.x, at.y - 0.42 * em, at.x + kLegendSampleWidth * em, at.y + 0.42 * em});
    canvas.write(font_, entries_[i].name, {at.x + name_indent(entries_[i]) * em, at.y}, TextAlign::left);
    at.x += column_widths_[column];
  }
}

}  // namespace afdfd
