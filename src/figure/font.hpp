#pragma once

#include <cairo.h>

#include <memory>
#include <string>
#include <vector>

namespace afdfd {

/// The pictures' typeface at one size. It takes any bytes as text: control characters become spaces, and what
/// is not UTF-8 becomes U+FFFD. Lengths are in pixels.
class Font {
 public:
  /// Throws RunError.
  explicit Font(double em);

  double em() const { return em_; }
  double line_height() const { return 1.3 * em_; }
  double width(const std::string& text) const;
  double width(const std::vector<std::string>& lines) const;
  double height(const std::vector<std::string>& lines) const {
    return line_height() * static_cast<double>(lines.size());
  }
  /// If the text is wider than `room`, its middle gives way to an ellipsis: its end may hold a unit.
  std::string shortened(const std::string& text, double room) const;
  /// Broken at spaces into lines of about one length, of which the last may be shortened.
  std::vector<std::string> wrapped(const std::string& text, double room, std::size_t most_lines) const;

  /// From the current point, along the baseline.
  void show(cairo_t* context, const std::string& text) const;

 private:
  std::vector<std::string> filled_lines(const std::string& text, double room, std::size_t most_lines) const;

  double em_;
  std::shared_ptr<cairo_scaled_font_t> face_;
};

}  // namespace afdfd
