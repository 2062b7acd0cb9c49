#include "figure/plot_grid.hpp"

#include <algorithm>
#include <cmath>

namespace afdfd {
namespace {

/// In pixels, in a grid of one row.
constexpr double kTallestPlotArea = 1200;
/// Height over width.
constexpr double kBestGridAspect = 0.48;

bool have_same_axes(const Plot& one, const Plot& other) {
  const auto* a = std::get_if<MapPlot>(&one.content);
  const auto* b = std::get_if<MapPlot>(&other.content);
  return a != nullptr && b != nullptr && a->raster.x_label == b->raster.x_label &&
         a->raster.y_label == b->raster.y_label && a->raster.x_edges == b->raster.x_edges &&
         a->raster.y_edges == b->raster.y_edges;
}

bool does_title_name_scale(const Plot& plot) {
  const auto* map = std::get_if<MapPlot>(&plot.content);
  return map != nullptr && (plot.title + " ").starts_with(map->scale.label + " ");
}

std::unique_ptr<PlotDrawing> drawing_of(const Plot& plot, const Font& font, SharedText shared) {
  if (const auto* lines = std::get_if<LinePlot>(&plot.content)) return line_drawing(*lines, font);
  if (const auto* polar = std::get_if<PolarPlot>(&plot.content)) return polar_drawing(*polar, font);
  return map_drawing(std::get<MapPlot>(plot.content), font, shared);
}

Font font_for_columns(std::size_t columns) { return Font(34 - 4 * static_cast<double>(columns)); }

/// Nine plots are a tensor's elements. Fewer fill the grid that has the best shape and no holes.
std::size_t columns_for(std::span<const Plot> plots, double room) {
  if (plots.size() <= 1) return 1;
  if (plots.size() >= 9) return 3;
  const PixelSize size = drawing_of(plots[0], font_for_columns(1), {})->size_within({room, room});
  const auto misfit = [&](std::size_t columns) {
    const std::size_t rows = (plots.size() + columns - 1) / columns;
    const double aspect = size.height / size.width * static_cast<double>(rows) / static_cast<double>(columns);
    return std::abs(std::log(aspect / kBestGridAspect)) + static_cast<double>(rows * columns - plots.size());
  };
  std::size_t best = 1;
  for (std::size_t columns = 2; columns <= std::min<std::size_t>(plots.size(), 3); ++columns)
    if (misfit(columns) < misfit(best)) best = columns;
  return best;
}

}  // namespace

double middle_within(double wanted, double width, double left, double right) {
  return std::max(left + width / 2, std::min(wanted, right - width / 2));
}

void PlotGrid::Track::make_room(const Track& needed) {
  *this = {std::max(before, needed.before), std::max(area, needed.area), std::max(after, needed.after)};
}

PlotGrid::PlotGrid(std::span<const Plot> plots, double room, double least_width)
    : plots_(plots),
      columns_(columns_for(plots, room)),
      rows_((plots.size() + columns_.size() - 1) / columns_.size()),
      font_(font_for_columns(columns_.size())) {
  const std::size_t stride = columns_.size();
  for (std::size_t i = 0; i < plots.size(); ++i) {
    const SharedText shared{i + stride < plots.size() && have_same_axes(plots[i], plots[i + stride]),
                            i % stride > 0 && have_same_axes(plots[i], plots[i - 1]),
                            does_title_name_scale(plots[i])};
    cells_.push_back({drawing_of(plots[i], font_, shared)});
    cells_.back().legend = cells_.back().drawing->legend();
  }
  share_legend();
  // The margins depend on the ticks, and those on the room that the margins leave.
  double area_width = room / static_cast<double>(stride);
  for (int round = 0; round < 4; ++round) {
    arrange(area_width, least_width);
    double widest_area = 0;
    for (const Track& column : columns_) widest_area = std::max(widest_area, column.area);
    area_width =
        std::clamp(widest_area + (room - width()) / static_cast<double>(stride), 8 * font_.em(), room);
  }
}

void PlotGrid::share_legend() {
  const auto is_same = [&](const Cell& cell) { return cell.legend == cells_[0].legend; };
  if (cells_.size() < 2 || !std::all_of(cells_.begin(), cells_.end(), is_same)) return;
  shared_legend_ = cells_[0].legend;
  for (Cell& cell : cells_) cell.legend.clear();
}

void PlotGrid::arrange(double area_width, double least_width) {
  std::fill(columns_.begin(), columns_.end(), Track{});
  std::fill(rows_.begin(), rows_.end(), Track{});
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    Cell& cell = cells_[i];
    const double area_height = kTallestPlotArea / std::sqrt(static_cast<double>(rows_.size()));
    const PixelSize size = cell.drawing->size_within({area_width, area_height});
    cell.size = {std::round(size.width), std::round(size.height)};
    cell.margins = cell.drawing->margins(cell.size);
    columns_[i % columns_.size()].make_room({cell.margins.left, cell.size.width, cell.margins.right});
  }
  if (columns_.size() == 1) {
    const double spare = std::max(0.0, least_width - columns_[0].total()) / 2;
    columns_[0].before += spare;
    columns_[0].after += spare;
  }
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    const Cell& cell = cells_[i];
    const double title = font_.height(title_of(i));
    rows_[i / columns_.size()].make_room(
        {title + std::max(cell.margins.top, title > 0 ? 0.3 * font_.em() : 0), cell.size.height,
         cell.margins.bottom + legend_of(i).height()});
  }
}

double PlotGrid::start_of(const std::vector<Track>& tracks, std::size_t index) const {
  double start = 0;
  for (std::size_t i = 0; i < index; ++i) start += tracks[i].total() + gap();
  return start;
}

double PlotGrid::width() const { return start_of(columns_, columns_.size()) - gap(); }

double PlotGrid::height() const { return std::max(0.0, start_of(rows_, rows_.size()) - gap()); }

double PlotGrid::middle() const { return (columns_.front().before + width() - columns_.back().after) / 2; }

Legend PlotGrid::legend_of(std::size_t cell) const {
  return {font_, cells_[cell].legend, column_of(cell).total()};
}

std::vector<std::string> PlotGrid::title_of(std::size_t cell) const {
  return font_.wrapped(plots_[cell].title, column_of(cell).total(), 2);
}

void PlotGrid::draw(Canvas& canvas, Pixel corner) const {
  for (std::size_t i = 0; i < cells_.size(); ++i)
    draw_cell(canvas, i,
              {corner.x + start_of(columns_, i % columns_.size()),
               corner.y + start_of(rows_, i / columns_.size())});
}

void PlotGrid::draw_cell(Canvas& canvas, std::size_t index, Pixel corner) const {
  const Cell& cell = cells_[index];
  const Track& column = column_of(index);
  const double left = std::round(corner.x + column.before + (column.area - cell.size.width) / 2);
  const double top = std::round(corner.y + rows_[index / columns_.size()].before);
  const PixelBox area{left, top, left + cell.size.width, top + cell.size.height};
  cell.drawing->draw(canvas, area);

  const auto middle_for = [&](double width) {
    return middle_within(area.middle().x, width, corner.x, corner.x + column.total());
  };
  const auto title = title_of(index);
  canvas.write_block(font_, title, {middle_for(font_.width(title)), corner.y + font_.height(title) / 2});
  const Legend legend = legend_of(index);
  legend.draw(canvas, {middle_for(legend.width()), area.bottom + cell.margins.bottom});
}

}  // namespace afdfd
