#pragma once

#include <functional>

#include "figure/canvas.hpp"

namespace afdfd {

struct LegendEntry {
  std::string name;
  /// Tells apart entries of one name that do not look the same.
  std::size_t look = 0;
  /// Draws the sample beside the name. Empty for a remark.
  std::function<void(Canvas&, const PixelBox&)> draw_sample{};

  bool operator==(const LegendEntry& other) const { return name == other.name && look == other.look; }
};

/// Entries in one line or, if that is too wide, in columns. It goes under a plot, where it hides nothing.
class Legend {
 public:
  Legend(const Font& font, std::vector<LegendEntry> entries, double room);

  /// With a gap above it, and 0 if it has no entries.
  double height() const;
  double width() const;
  void draw(Canvas& canvas, Pixel top_middle) const;

 private:
  void arrange(std::size_t columns);

  Font font_;
  std::vector<LegendEntry> entries_;
  /// Each with the gap that follows it.
  std::vector<double> column_widths_;
};

}  // namespace afdfd
