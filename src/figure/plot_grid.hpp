#pragma once

#include "figure/plot_drawing.hpp"

namespace afdfd {

/// Plots in rows and columns, with their areas in line. It refers to the plots.
class PlotGrid {
 public:
  /// It takes the width `room`, unless that would make it too tall. A single column is at least `least_width`
  /// wide.
  PlotGrid(std::span<const Plot> plots, double room, double least_width);

  const Font& font() const { return font_; }
  /// The legend that several plots all have, which is left to the caller to draw once.
  const std::vector<LegendEntry>& shared_legend() const { return shared_legend_; }
  double width() const;
  double height() const;
  /// From the left to half way between the outer edges of the areas, which is where the eye sees the middle.
  double middle() const;

  void draw(Canvas& canvas, Pixel corner) const;

 private:
  struct Cell {
    std::unique_ptr<PlotDrawing> drawing;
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
    void make_room(const Track& needed);
  };

  void share_legend();
  void arrange(double area_width, double least_width);
  void draw_cell(Canvas& canvas, std::size_t index, Pixel corner) const;

  double gap() const { return 1.3 * font_.em(); }
  double start_of(const std::vector<Track>& tracks, std::size_t index) const;
  const Track& column_of(std::size_t cell) const { return columns_[cell % columns_.size()]; }
  Legend legend_of(std::size_t cell) const;
  std::vector<std::string> title_of(std::size_t cell) const;

  std::span<const Plot> plots_;
  std::vector<Track> columns_;
  std::vector<Track> rows_;
  Font font_;
  std::vector<Cell> cells_;
  std::vector<LegendEntry> shared_legend_;
};

/// The middle nearest to `wanted` for something of that width to lie between `left` and `right`.
double middle_within(double wanted, double width, double left, double right);

}  // namespace afdfd
