#include "figure/picture.hpp"

#include <algorithm>
#include <cmath>

#include "figure/drawing.hpp"

namespace afdfd {
namespace {

// In pixels. A picture of tall maps is narrower.
constexpr double kPictureWidth = 1600;
constexpr double kLeastPictureWidth = 900;
constexpr double kPictureBorder = 24;
constexpr double kPictureRoom = kPictureWidth - 2 * kPictureBorder;
/// Of the area of a plot that is alone in its column.
constexpr double kTallestPlotArea = 1250;

/// Height over width.
constexpr double kBestPictureAspect = 0.55;

bool have_same_axes(const Plot& one, const Plot& other) {
  const auto* a = std::get_if<MapPlot>(&one.content);
  const auto* b = std::get_if<MapPlot>(&other.content);
  return a != nullptr && b != nullptr && a->raster.x_label == b->raster.x_label &&
         a->raster.y_label == b->raster.y_label && a->raster.x_edges == b->raster.x_edges &&
         a->raster.y_edges == b->raster.y_edges;
}

std::unique_ptr<Drawing> drawing_of(const Plot& plot, const Font& font, SharedAxes shared) {
  if (const auto* lines = std::get_if<LinePlot>(&plot.content)) return line_drawing(*lines, font);
  if (const auto* polar = std::get_if<PolarPlot>(&plot.content)) return polar_drawing(*polar, font);
  return map_drawing(std::get<MapPlot>(plot.content), font, shared);
}

Font font_for_columns(std::size_t columns) {
  return Font(std::max(20.0, 34 - 4 * static_cast<double>(columns)));
}

/// Nine plots are a tensor's elements. Others fill the grid that gives the picture the best shape.
std::size_t columns_for(std::span<const Plot> plots) {
  if (plots.size() <= 1) return 1;
  if (plots.size() >= 9) return 3;
  const PixelSize size =
      drawing_of(plots[0], font_for_columns(1), {})->size_within({kPictureRoom, kPictureRoom});
  const auto misfit = [&](std::size_t columns) {
    const std::size_t rows = (plots.size() + columns - 1) / columns;
    const double aspect = size.height / size.width * static_cast<double>(rows) / static_cast<double>(columns);
    return std::abs(std::log(aspect / kBestPictureAspect)) +
           static_cast<double>(rows * columns - plots.size());
  };
  std::size_t best = 1;
  for (std::size_t columns = 2; columns <= std::min<std::size_t>(plots.size(), 3); ++columns)
    if (misfit(columns) < misfit(best)) best = columns;
  return best;
}

/// Plots in rows and columns, with their areas in line. A legend that they all have is shown once.
class PlotGrid {
 public:
  explicit PlotGrid(std::span<const Plot> plots)
      : plots_(plots),
        columns_(columns_for(plots)),
        rows_((plots.size() + columns_.size() - 1) / columns_.size()),
        font_(font_for_columns(columns_.size())) {
    const std::size_t stride = columns_.size();
    for (std::size_t i = 0; i < plots.size(); ++i) {
      const SharedAxes shared{i + stride < plots.size() && have_same_axes(plots[i], plots[i + stride]),
                              i % stride > 0 && have_same_axes(plots[i], plots[i - 1])};
      cells_.push_back({drawing_of(plots[i], font_, shared)});
      cells_.back().legend = cells_.back().drawing->legend();
    }
    share_legend();
    // The margins depend on the ticks, and those on the room that the margins leave.
    double room = kPictureRoom / static_cast<double>(stride);
    for (int round = 0; round < 4; ++round) {
      arrange(room);
      const double excess = width() - kPictureRoom;
      room = std::clamp(room - excess / static_cast<double>(stride), 4 * font_.em(), kPictureRoom);
    }
  }

  const Font& font() const { return font_; }
  const std::vector<LegendEntry>& shared_legend() const { return shared_legend_; }
  double width() const { return start_of(columns_, columns_.size()) - gap(); }
  double height() const { return std::max(0.0, start_of(rows_, rows_.size()) - gap()); }

  void draw(Canvas& canvas, Pixel corner) const {
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const Cell& cell = cells_[i];
      const std::size_t c = i % columns_.size();
      const std::size_t r = i / columns_.size();
      const double column_left = corner.x + start_of(columns_, c);
      const double left =
          std::round(column_left + columns_[c].before + (columns_[c].area - cell.size.width) / 2);
      const double top = std::round(corner.y + start_of(rows_, r) + rows_[r].before);
      const PixelBox area{left, top, left + cell.size.width, top + cell.size.height};
      cell.drawing->draw(canvas, area);

      // Text is centred on the area, as far as the column allows.
      const auto middle_for = [&](double width) {
        return std::max(column_left + width / 2,
                        std::min(area.middle().x, column_left + columns_[c].total() - width / 2));
      };
      const auto title = title_of(i);
      double title_width = 0;
      for (const auto& line : title) title_width = std::max(title_width, font_.width(line));
      canvas.write_block(
          font_, title,
          {middle_for(title_width), top - rows_[r].before + title_height(i) / 2 - 0.15 * font_.em()});
      const Legend legend = legend_of(i);
      legend.draw(canvas, {middle_for(legend.width()), area.bottom + cell.margins.bottom});
    }
  }

 private:
  struct Cell {
    std::unique_ptr<Drawing> drawing;
    std::vector<LegendEntry> legend{};
    PixelSize size{};
    Margins margins{};
  };

  /// A row or a column.
  struct Track {
    double before = 0;
    double area = 0;
    double after = 0;

    double total() const { return before + area + after; }
    void make_room(const Track& needed) {
      *this = {std::max(before, needed.before), std::max(area, needed.area), std::max(after, needed.after)};
    }
  };

  double gap() const { return (columns_.size() > 1 ? 1.2 : 0.8) * font_.em(); }

  double start_of(const std::vector<Track>& tracks, std::size_t index) const {
    double start = 0;
    for (std::size_t i = 0; i < index; ++i) start += tracks[i].total() + gap();
    return start;
  }

  double column_width(std::size_t cell) const { return columns_[cell % columns_.size()].total(); }
  Legend legend_of(std::size_t cell) const { return {font_, cells_[cell].legend, column_width(cell)}; }
  std::vector<std::string> title_of(std::size_t cell) const {
    return font_.wrapped(plots_[cell].title, column_width(cell), 2);
  }
  double title_height(std::size_t cell) const {
    const auto lines = static_cast<double>(title_of(cell).size());
    return lines == 0 ? 0 : lines * font_.line_height() + 0.2 * font_.em();
  }

  void share_legend() {
    if (cells_.empty()) return;
    const auto is_same = [&](const Cell& cell) { return cell.legend == cells_[0].legend; };
    if (cells_.size() == 1 || !std::all_of(cells_.begin(), cells_.end(), is_same)) return;
    shared_legend_ = cells_[0].legend;
    for (Cell& cell : cells_) cell.legend.clear();
  }

  void arrange(double area_width) {
    std::fill(columns_.begin(), columns_.end(), Track{});
    std::fill(rows_.begin(), rows_.end(), Track{});
    const double area_height = kTallestPlotArea / std::pow(static_cast<double>(rows_.size()), 0.7);
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      Cell& cell = cells_[i];
      const PixelSize size = cell.drawing->size_within({area_width, area_height});
      cell.size = {std::round(size.width), std::round(size.height)};
      cell.margins = cell.drawing->margins(cell.size);
      columns_[i % columns_.size()].make_room({cell.margins.left, cell.size.width, cell.margins.right});
    }
    if (columns_.size() == 1) {
      const double spare = std::max(0.0, kLeastPictureWidth - columns_[0].total()) / 2;
      columns_[0].before += spare;
      columns_[0].after += spare;
    }
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const Cell& cell = cells_[i];
      rows_[i / columns_.size()].make_room({title_height(i) + cell.margins.top, cell.size.height,
                                            cell.margins.bottom + legend_of(i).height()});
    }
  }

  std::span<const Plot> plots_;
  std::vector<Track> columns_;
  std::vector<Track> rows_;
  Font font_;
  std::vector<Cell> cells_;
  std::vector<LegendEntry> shared_legend_;
};

}  // namespace

std::string to_png(const std::string& title, std::span<const Plot> plots) {
  const PlotGrid grid(plots);
  const bool is_full_width = std::abs(grid.width() - kPictureRoom) < kPictureBorder;
  const double room = is_full_width ? kPictureRoom : std::ceil(std::max(grid.width(), kLeastPictureWidth));
  const Legend legend(grid.font(), grid.shared_legend(), room);

  const Font large(34);
  const Font font = large.width(title) <= room ? large : Font(30);
  const auto lines = font.wrapped(title, room, 3);
  const double lines_height = font.line_height() * static_cast<double>(lines.size());
  const double top = kPictureBorder + (lines.empty() ? 0 : lines_height + 0.4 * font.em());

  Canvas canvas(static_cast<int>(room + 2 * kPictureBorder),
                static_cast<int>(std::ceil(top + grid.height() + legend.height() + kPictureBorder)));
  const double middle = kPictureBorder + room / 2;
  canvas.write_block(font, lines, {middle, kPictureBorder + lines_height / 2});
  grid.draw(canvas, {middle - grid.width() / 2, top});
  legend.draw(canvas, {middle, top + grid.height()});
  return canvas.png();
}

}  // namespace afdfd
