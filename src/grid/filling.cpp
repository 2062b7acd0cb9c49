#include "grid/filling.hpp"

#include <algorithm>
#include <numeric>

namespace afdfd {
namespace {

Interval pulled_out_of_pml(const GridAxis& axis, Interval extent) {
  const double first = axis.range().low + axis.tolerance();
  const double last = axis.range().high - axis.tolerance();
  if (axis.is(0, Boundary::pml) && extent.high <= first) return {first, first};
  if (axis.is(1, Boundary::pml) && extent.low >= last) return {last, last};
  if (axis.is(0, Boundary::pml)) extent.low = std::max(extent.low, axis.range().low);
  if (axis.is(1, Boundary::pml)) extent.high = std::min(extent.high, axis.range().high);
  return extent;
}

/// So that a face on a grid line, give or take round-off, cuts no cell.
Box inset(const YeeGrid& grid, Box box) {
  for (const Axis a : kAxes) {
    if (box[a].width() > 0) box[a] = {box[a].low + grid[a].tolerance(), box[a].high - grid[a].tolerance()};
  }
  return box;
}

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
  const Box probe = inset(grid, box);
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
  std::map<Index, Cut> cuts;
  for (int number = 1; number < std::ssize(bodies); ++number) paint(grid, bodies[number], number, cuts);

  for (auto& [index, cut] : cuts) {
    const int beneath = content_[index];
    std::erase_if(cut.bodies, [&](int body) { return body < beneath; });
    if (cut.bodies.empty()) continue;
    cut.bodies.insert(cut.bodies.begin(), beneath);
    content_[index] = ~static_cast<int>(cut_cells_.size());
    cut_points_.push_back(cut.point);
    cut_cells_.push_back(measure_cut_cell(box_at(rows_, cut.point), bodies, cut.bodies));
  }
}

void Filling::paint(const YeeGrid& grid, const Body& body, int number, std::map<Index, Cut>& cuts) {
  const Box bounds = body.bounds();
  GridPoint first = lattice_.size;
  GridPoint end{};
  for (const Axis a : kAxes) {
    const double slack = grid[a].tolerance();
    for (int n = 0; n < lattice_.size[a]; ++n) {
      if (rows_[a][n].high < bounds[a].low - slack || rows_[a][n].low > bounds[a].high + slack) continue;
      first[a] = std::min(first[a], n);
      end[a] = n + 1;
    }
  }
  for_each_point(first, end, [&](const GridPoint& p) {
    const Overlap overlap = body.overlap(inset(grid, box_at(rows_, p)));
    if (overlap == Overlap::inside) content_[lattice_.index(p)] = number;
    if (overlap == Overlap::cut) {
      cuts.try_emplace(lattice_.index(p), Cut{p, {}}).first->second.bodies.push_back(number);
    }
  });
}

}  // namespace afdfd
