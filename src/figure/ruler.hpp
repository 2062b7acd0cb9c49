#pragma once

#include "figure/canvas.hpp"
#include "figure/ticks.hpp"

namespace afdfd {

/// The room that is needed around a box, in pixels.
struct Margins {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;
};

/// Enough for either.
Margins widest(const Margins& one, const Margins& other);

/// The ticks and label of an axis, outside one side of a box. It has as many ticks as its length has room
/// for.
class Ruler {
 public:
  enum class Side { left, right, bottom };
  struct Style {
    bool is_in_degrees = false;
    /// Without text, where a neighbouring plot has the same.
    bool is_bare = false;
    bool runs_downwards = false;
  };

  Ruler(const Font& font, Side side, const AxisRange& range, const std::string& label, double length,
        Style style);
  /// It is in degrees if its label says so.
  Ruler(const Font& font, Side side, const AxisRange& range, const std::string& label, double length);

  const std::vector<Tick>& ticks() const { return ticks_; }
  Margins margins() const;
  void draw(Canvas& canvas, const PixelBox& box) const;

 private:
  double widest_text(const std::vector<Tick>& ticks) const;
  /// The least room between the texts of neighbours, in ems.
  double clearance(const std::vector<Tick>& ticks) const;
  /// From the box to where the label begins.
  double label_distance() const;

  Font font_;
  Side side_;
  AxisRange range_;
  double length_;
  Style style_;
  std::vector<Tick> ticks_;
  std::vector<std::string> label_;
};

bool is_label_in_degrees(const std::string& label);

}  // namespace afdfd
