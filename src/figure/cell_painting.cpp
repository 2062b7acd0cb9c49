#include "figure/cell_painting.hpp"

#include <algorithm>
#include <cmath>

namespace afdfd {
namespace {

/// Odd, so that the middle of a scale has a level.
constexpr std::size_t kPaletteLevels = 255;
constexpr Color kGapColor{0.62, 0.62, 0.62};

// In pixels.
constexpr double kLeastSharpCell = 2;
/// Of the triangular filter that blends smaller cells. A mean over just the pixel would leave moiré.
constexpr double kBlendReach = 1.5;

struct CellWeight {
  std::size_t cell = 0;
  double weight = 0;
};

/// The share of the filter that lies before a distance from its middle.
double blend_share_before(double distance) {
  const double t = std::clamp(distance / kBlendReach, -1.0, 1.0);
  return 0.5 + t - t * std::abs(t) / 2;
}

/// What each pixel along an axis is made of.
std::vector<std::vector<CellWeight>> cells_of_pixels(std::vector<double> edges, const AxisRange& range,
                                                     double length) {
  for (double& edge : edges) edge = length * range.share(edge);
  edges.front() = std::min(edges.front(), -kBlendReach);
  edges.back() = std::max(edges.back(), length + kBlendReach);
  const auto cell_at = [&](double place) {
    return static_cast<std::size_t>(std::upper_bound(edges.begin() + 1, edges.end() - 1, place) -
                                    edges.begin() - 1);
  };
  std::vector<std::vector<CellWeight>> pixels(static_cast<std::size_t>(length));
  for (std::size_t pixel = 0; pixel < pixels.size(); ++pixel) {
    const double middle = static_cast<double>(pixel) + 0.5;
    bool is_sharp = true;
    for (std::size_t i = cell_at(middle - 0.5), last = cell_at(middle + 0.5); i <= last; ++i)
      is_sharp = is_sharp && edges[i + 1] - edges[i] >= kLeastSharpCell;
    if (is_sharp) {
      pixels[pixel].push_back({cell_at(middle), 1});
      continue;
    }
    for (std::size_t i = cell_at(middle - kBlendReach), last = cell_at(middle + kBlendReach); i <= last; ++i)
      pixels[pixel].push_back(
          {i, blend_share_before(edges[i + 1] - middle) - blend_share_before(edges[i] - middle)});
  }
  return pixels;
}

void add_weighted_color(Color& sum, const Color& color, double weight) {
  sum.red += weight * color.red;
  sum.green += weight * color.green;
  sum.blue += weight * color.blue;
}

}  // namespace

ValueColors::ValueColors(const ColorScale& scale)
    : is_categories_(scale.palette == Palette::categories),
      range_(AxisRange::between(scale.low, scale.high)) {
  // A magnitude that is zero everywhere has no negative values to show.
  if (scale.palette == Palette::sequential && scale.low == 0) range_.low = std::min(0.0, scale.high);
  if (is_categories_)
    for (std::size_t i = 0; i < scale.categories.size(); ++i) levels_.push_back(category_color(i));
  else
    for (std::size_t i = 0; i < kPaletteLevels; ++i)
      levels_.push_back(palette_color(scale.palette, static_cast<double>(i) / (kPaletteLevels - 1)));
}

Color ValueColors::operator()(double value) const {
  const double last = static_cast<double>(levels_.size()) - 1;
  const double level = is_categories_ ? value : last * std::clamp(range_.share(value), 0.0, 1.0);
  return level >= 0 && level <= last ? levels_[static_cast<std::size_t>(std::lround(level))] : kGapColor;
}

// It blends colours, not values: the mean of two phases or of two categories means nothing.
void paint_cells(Canvas& canvas, const MapPlot& plot, const Viewport& view) {
  const ValueColors color_of(plot.scale);
  const auto columns = cells_of_pixels(plot.raster.x_edges, view.x, view.area.width());
  const auto rows = cells_of_pixels(plot.raster.y_edges, view.y, view.area.height());
  for (std::size_t y = 0; y < rows.size(); ++y) {
    std::vector<Color> cells(plot.raster.columns());
    for (const auto& [row, weight] : rows[y])
      for (std::size_t i = 0; i < cells.size(); ++i)
        add_weighted_color(cells[i], color_of(plot.values[row * cells.size() + i]), weight);
    std::vector<Color> pixels(columns.size());
    for (std::size_t x = 0; x < columns.size(); ++x)
      for (const auto& [column, weight] : columns[x]) add_weighted_color(pixels[x], cells[column], weight);
    canvas.paint_row({view.area.left, view.area.bottom - 1 - static_cast<double>(y)}, pixels);
  }
}

}  // namespace afdfd
