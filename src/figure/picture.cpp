#include "figure/picture.hpp"

#include <algorithm>
#include <cmath>

#include "figure/plot_grid.hpp"

namespace afdfd {
namespace {

// In pixels. A picture is 1600 wide, unless its plots are tall.
constexpr double kPictureBorder = 24;
constexpr double kPictureRoom = 1600 - 2 * kPictureBorder;
constexpr double kLeastPictureRoom = 1000 - 2 * kPictureBorder;

Font picture_title_font(const std::string& title, double room) {
  const Font large(34);
  return large.width(title) <= room ? large : Font(30);
}

}  // namespace

std::string to_png(const std::string& title, std::span<const Plot> plots) {
  const PlotGrid grid(plots, kPictureRoom, kLeastPictureRoom);
  const bool is_full_width = std::abs(grid.width() - kPictureRoom) < kPictureBorder;
  const double room = is_full_width ? kPictureRoom : std::ceil(std::max(grid.width(), kLeastPictureRoom));
  const Legend legend(grid.font(), grid.shared_legend(), room);
  const Font font = picture_title_font(title, room);
  const auto lines = font.wrapped(title, room, 3);

  const Pixel corner{kPictureBorder + (room - grid.width()) / 2,
                     kPictureBorder + (lines.empty() ? 0 : font.height(lines) + 0.5 * font.em())};
  const auto middle_for = [&](double width) {
    return middle_within(corner.x + grid.middle(), width, kPictureBorder, kPictureBorder + room);
  };
  Canvas canvas(static_cast<int>(room + 2 * kPictureBorder),
                static_cast<int>(std::ceil(corner.y + grid.height() + legend.height() + kPictureBorder)));
  canvas.write_block(font, lines, {middle_for(font.width(lines)), kPictureBorder + font.height(lines) / 2});
  grid.draw(canvas, corner);
  legend.draw(canvas, {middle_for(legend.width()), corner.y + grid.height()});
  return canvas.png();
}

}  // namespace afdfd
