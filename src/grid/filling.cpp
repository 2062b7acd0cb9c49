#include "grid/filling.hpp"

#include <algorithm>
#include <numeric>

#include "model/solid.hpp"

namespace afdfd {
namespace {

Interval pulled_out_of_pml(const GridAxis& axis, Interval extent) {
  // Beside a very thin film, the tolerance is less than the round-off of the range's ends.
  const auto depth = [&](double end) { return std::max(axis.tolerance(), 1e-15 * std::abs(end)); };
  const double first = axis.range().low + depth(axis.range().low);
  const double last = axis.range().high - depth(axis.range().high);
  if (axis.is(0, Boundary::pml) && extent.high <= first) return {first, first};
  if (axis.is(1, Boundary::pml) && extent.low >= last) return {last, last};
  if (axis.is(0, Boundary::pml)) extent.low = std::max(extent.low, axis.range().low);
  if (axis.is(1, Boundary::pml)) extent.high = std::min(extent.high, axis.range().high);
  return extent;
}

/// So that a face on a grid line, give or take round-off, cuts no cell.
Interval inset(const GridAxis& axis, const Interval& span) {
  return span.width() > 0 ? Interval{span.low + axis.tolerance(), span.high - axis.tolerance()} : span;
}

/// A box that a body's surface may pass through.
struct CutBox {
  Index index;
  GridPoint point;
  int body;
};

/// Marks the boxes that each body fills, and lists those that it cuts.
class Painter {
 public:
  Painter(const YeeGrid& grid, BoxRows rows, const Lattice& lattice, std::vector<int>& content)
      : grid_(grid), probes_(std::move(rows)), lattice_(lattice), content_(content) {
    for (const Axis a : kAxes) {
      for (Interval& span : probes_[a]) span = inset(grid[a], span);
      std::vector<Interval>& sorted = ascending_[a] = probes_[a];
      for (std::size_t n = 1; n < sorted.size(); ++n)
        sorted[n].high = std::max(sorted[n].high, sorted[n - 1].high);
      for (std::size_t n = sorted.size(); n > 1; --n)
        sorted[n - 2].low = std::min(sorted[n - 2].low, sorted[n - 1].low);
    }
  }

  void paint(const Body& body, int number) {
    const Box bounds = body.bounds();
    GridPoint first{};
    GridPoint end{};
    for (const Axis a : kAxes) {
      const std::vector<Interval>& row = ascending_[a];
      const double slack = grid_[a].tolerance();
      const auto count = [&](const auto& test) {
        return static_cast<int>(std::partition_point(row.begin(), row.end(), test) - row.begin());
      };
      first[a] = count([&](const Interval& span) { return span.high < bounds[a].low - slack; });
      end[a] = count([&](const Interval& span) { return span.low <= bounds[a].high + slack; });
      if (end[a] <= first[a]) return;
    }
    // A sheet shows only in a box that is as flat as itself.
    if (std::any_of(bounds.begin(), bounds.end(), [](const Interval& span) { return span.width() == 0; })) {
      paint_each(body, number, first, end);
    } else {
      paint_block(body, number, first, end);
    }
  }

  /// By box and then by body, without those that a later body has filled.
  std::vector<CutBox> take_cuts() {
    std::erase_if(cuts_, [&](const CutBox& cut) { return cut.body < content_[cut.index]; });
    std::sort(cuts_.begin(), cuts_.end(), [](const CutBox& p, const CutBox& q) {
      return p.index != q.index ? p.index < q.index : p.body < q.body;
    });
    return std::move(cuts_);
  }

 private:
  /// Halves the block until it is all on one side of the surface, or small.
  void paint_block(const Body& body, int number, const GridPoint& first, const GridPoint& end) {
    constexpr Index kSmallBlock = 8;
    const GridPoint size{end[0] - first[0], end[1] - first[1], end[2] - first[2]};
    if (Index{size[0]} * size[1] * size[2] <= kSmallBlock) return paint_each(body, number, first, end);
    const Overlap overlap = body.overlap(box_around(first, end));
    if (overlap == Overlap::inside)
      for_each_point(first, end, [&](const GridPoint& p) { content_[lattice_.index(p)] = number; });
    if (overlap != Overlap::cut) return;
    const auto longest = std::max_element(size.begin(), size.end()) - size.begin();
    GridPoint lower_end = end;
    GridPoint upper_first = first;
    lower_end[longest] = upper_first[longest] = first[longest] + size[longest] / 2;
    paint_block(body, number, first, lower_end);
    paint_block(body, number, upper_first, end);
  }

  void paint_each(const Body& body, int number, const GridPoint& first, const GridPoint& end) {
    for_each_point(first, end, [&](const GridPoint& p) {
      const Overlap overlap = body.overlap(box_at(probes_, p));
      if (overlap == Overlap::inside) content_[lattice_.index(p)] = number;
      if (overlap == Overlap::cut) cuts_.push_back({lattice_.index(p), p, number});
    });
  }

  /// With a margin, since a flat box on its side could lie in the body's surface.
  Box box_around(const GridPoint& first, const GridPoint& end) const {
    Box box = kNowhere;
    for (const Axis a : kAxes) {
      for (int n = first[a]; n < end[a]; ++n) box[a] = hull(box[a], probes_[a][n]);
      if (box[a].width() > 0)
        box[a] = {box[a].low - grid_[a].tolerance() / 4, box[a].high + grid_[a].tolerance() / 4};
    }
    return box;
  }

  const YeeGrid& grid_;
  BoxRows probes_;
  /// The same, widened where they are out of order, so that both ends ascend.
  BoxRows ascending_;
  const Lattice& lattice_;
  std::vector<int>& content_;
  std::vector<CutBox> cuts_;
};

}  // namespace

BoxRows control_volumes(const YeeGrid& grid, const Staggering& place) {
  BoxRows rows;
  for (const Axis a : kAxes) {
    for (int n = 0; n < grid[a].count(place[a]); ++n) rows[a].push_back(grid[a].whole().extent(place[a], n));
  }
  return rows;
}

BoxRows pulled_out_of_pml(const YeeGrid& grid, BoxRows rows) {
  for (const Axis a : kAxes) {
    for (Interval& extent : rows[a]) extent = pulled_out_of_pml(grid[a], extent);
  }
  return rows;
}

Layers all_layers(const std::vector<Body>& bodies) {
  Layers layers(bodies.size());
  std::iota(layers.begin(), layers.end(), 0);
  return layers;
}

void find_layers(const YeeGrid& grid, const std::vector<Body>& bodies, const Box& box, const Layers& around,
                 Layers& layers) {
  const Box probe{inset(grid[0], box[0]), inset(grid[1], box[1]), inset(grid[2], box[2])};
  layers.assign(1, around.front());
  for (std::size_t n = 1; n < around.size(); ++n) {
    const Overlap overlap = bodies[around[n]].overlap(probe);
    if (overlap == Overlap::inside) layers.clear();
    if (overlap != Overlap::outside) layers.push_back(around[n]);
  }
}

Filling::Filling(const YeeGrid& grid, const std::vector<Body>& bodies, BoxRows rows)
    : rows_(pulled_out_of_pml(grid, std::move(rows))) {
  for (const Axis a : kAxes) lattice_.size[a] = static_cast<int>(rows_[a].size());
  content_.assign(lattice_.count(), 0);
  Painter painter(grid, rows_, lattice_, content_);
  for (int number = 1; number < std::ssize(bodies); ++number) painter.paint(bodies[number], number);

  const std::vector<CutBox> cuts = painter.take_cuts();
  cut_points_.reserve(cuts.size());
  cut_cells_.reserve(cuts.size());
  Layers layers;
  for (auto cut = cuts.begin(); cut != cuts.end();) {
    const CutBox box = *cut;
    layers.assign(1, content_[box.index]);
    for (; cut != cuts.end() && cut->index == box.index; ++cut) layers.push_back(cut->body);
    content_[box.index] = ~static_cast<int>(cut_cells_.size());
    cut_points_.push_back(box.point);
    cut_cells_.push_back(measure_cut_cell(box_at(rows_, box.point), bodies, layers));
  }
}

}  // namespace afdfd
