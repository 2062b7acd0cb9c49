#include "fdfd/window.hpp"

namespace afdfd {

Lattice Window::crop(const Lattice& lattice) const {
  Lattice cropped{lattice.place};
  for (const Axis a : kAxes) cropped.size[a] = ranges[a].within({0, lattice.size[a]}).count();
  return cropped;
}

bool Window::is_on_rim(const GridPoint& point) const {
  return std::any_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
    return (point[a] > 0 && point[a] == ranges[a].begin) || point[a] == ranges[a].end - 1;
  });
}

double Window::share_of(const YeeGrid& grid) const {
  return static_cast<double>(crop(grid.nodes()).count()) / static_cast<double>(grid.nodes().count());
}

void WindowFrame::include(const GridPoint& point) {
  if (std::exchange(is_empty_, false)) low_ = high_ = point;
  for (const Axis a : kAxes) {
    low_[a] = std::min(low_[a], point[a]);
    high_[a] = std::max(high_[a], point[a]);
  }
}

Window WindowFrame::window(const YeeGrid& grid) const {
  constexpr int kMargin = 2;
  constexpr double kLargestShare = 0.7;
  Window window;
  for (const Axis a : kAxes) {
    const std::array<bool, 2> has_room{low_[a] > kMargin, high_[a] + kMargin + 1 < grid[a].cells()};
    if (grid[a].has_bloch_phase() && !(has_room[0] && has_room[1])) continue;
    if (has_room[0]) window.ranges[a].begin = low_[a] - kMargin;
    if (has_room[1]) window.ranges[a].end = high_[a] + kMargin + 1;
  }
  return window.share_of(grid) < kLargestShare ? window : Window{};
}

}  // namespace afdfd
