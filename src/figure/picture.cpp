#include "figure/picture.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "figure/plot_grid.hpp"

namespace afdfd {
namespace {

// In pixels. A picture is 1600 wide, unless its plots are tall.
constexpr double kPictureBorder = 24;
constexpr double kGapUnderHeading = 16;
constexpr double kPictureRoom = 1600 - 2 * kPictureBorder;
constexpr double kLeastPictureRoom = 1000 - 2 * kPictureBorder;

struct HeadingPart {
  Font font;
  std::vector<std::string> lines;
};

/// The title and the caption, each with no lines if it is empty.
std::array<HeadingPart, 2> heading_parts(const std::string& text, double room) {
  const std::size_t end = text.rfind('\n');
  const std::string title = text.substr(0, end);
  const std::string caption = end == std::string::npos ? "" : text.substr(end + 1);
  const Font large(Font(34).width(title) <= room ? 34 : 30);
  const Font small(27);
  return {{{large, large.wrapped(title, room, 3)}, {small, small.wrapped(caption, room, 2)}}};
}

}  // namespace

std::string to_png(const std::string& title, std::span<const Plot> plots) {
  const PlotGrid grid(plots, kPictureRoom, kLeastPictureRoom);
  const bool is_full_width = std::abs(grid.width() - kPictureRoom) < kPictureBorder;
  const double room = is_full_width ? kPictureRoom : std::ceil(std::max(grid.width(), kLeastPictureRoom));
  const Legend legend(grid.font(), grid.shared_legend(), room);
  const auto heading = heading_parts(title, room);
  double heading_height = title.empty() ? 0 : kGapUnderHeading;
  for (const auto& [font, lines] : heading) heading_height += font.height(lines);

  const Pixel corner{kPictureBorder + (room - grid.width()) / 2, kPictureBorder + heading_height};
  const auto middle_for = [&](double width) {
    return middle_within(corner.x + grid.middle(), width, kPictureBorder, kPictureBorder + room);
  };
  Canvas canvas(static_cast<int>(room + 2 * kPictureBorder),
                static_cast<int>(std::ceil(corner.y + grid.height() + legend.height() + kPictureBorder)));
  double top = kPictureBorder;
  for (const auto& [font, lines] : heading) {
    canvas.write_block(font, lines, {middle_for(font.width(lines)), top + font.height(lines) / 2});
    top += font.height(lines);
  }
  grid.draw(canvas, corner);
  legend.draw(canvas, {middle_for(legend.width()), corner.y + grid.height()});
  return canvas.png();
}

}  // namespace afdfd
