#pragma once

#include <cairo.h>

#include <memory>
#include <span>

#include "figure/colors.hpp"
#include "figure/font.hpp"

namespace afdfd {

inline constexpr Color kInk{0.1, 0.1, 0.1};
inline constexpr Color kPaper{1, 1, 1};

/// From the top left corner of a picture.
struct Pixel {
  double x = 0;
  double y = 0;
};

struct PixelBox {
  double left = 0;
  double top = 0;
  double right = 0;
  double bottom = 0;

  double width() const { return right - left; }
  double height() const { return bottom - top; }
  Pixel middle() const { return {(left + right) / 2, (top + bottom) / 2}; }
  PixelBox grown(double by) const { return {left - by, top - by, right + by, bottom + by}; }
};

struct Pen {
  Color color = kInk;
  double width = 2;
  /// The lengths of dashes and gaps in turn, in widths. The round ends add one to each dash.
  std::vector<double> dashes{};
  double opacity = 1;
};

enum class TextAlign { left, centre, right };

/// A white picture to draw on. A shape is traced, and then stroked or filled.
class Canvas {
 public:
  Canvas(int width, int height);

  void trace_path(std::span<const Pixel> points);
  /// A line of even width along it is sharp.
  void trace_line(Pixel from, Pixel to);
  void trace_box(const PixelBox& box);
  void trace_disc(Pixel centre, double radius);
  /// `travelled` is the length of the line that this one continues, for its dashes.
  void stroke(const Pen& pen, double travelled = 0);
  void fill(const Color& color, double opacity = 1);

  /// Of what `draw` draws, keeps only what is inside the traced shape.
  template <class Draw>
  void clipped(const Draw& draw) {
    cairo_save(context_.get());
    cairo_clip(context_.get());
    draw();
    cairo_restore(context_.get());
  }

  /// `at` is half way up a digit.
  void write(const Font& font, const std::string& text, Pixel at, TextAlign align, const Color& color = kInk);
  /// Lines that are centred on `middle` as a block.
  void write_block(const Font& font, const std::vector<std::string>& lines, Pixel middle);
  void write_block_upwards(const Font& font, const std::vector<std::string>& lines, Pixel middle);

  /// Sets a row of pixels, from `start` to the right.
  void paint_row(Pixel start, std::span<const Color> colors);

  /// Throws RunError if anything has failed since the canvas was made.
  std::string png() const;

 private:
  std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface_;
  std::unique_ptr<cairo_t, decltype(&cairo_destroy)> context_;
};

}  // namespace afdfd
