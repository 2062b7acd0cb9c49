#include "grid/filling.hpp"

#include <algorithm>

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
Interval inset(const Interval& extent, double tolerance) {
  return extent.width() > 0 ? Interval{extent.low + tolerance, extent.high - tolerance} : extent;
}

}  // namespace

BoxRows control_volumes(const YeeGrid& grid, const Staggering& place) {
  BoxRows rows;
  for (const Axis a : kAxes) {
    for (int n = 0; n < grid[a].count(place[a]); ++n) rows[a].push_back(grid[a].extent(place[a], n));
  }
  return rows;
}

Filling::Filling(const YeeGrid& grid, const std::vector<Body>& bodies, BoxRows rows)
    : rows_(std::move(rows)) {
  for (const Axis a : kAxes) {
    for (Interval& extent : rows_[a]) extent = pulled_out_of_pml(grid[a], extent);
    lattice_.size[a] = static_cast<int>(rows_[a].size());
  }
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
    cut_cells_.push_back(measure_cut_cell(box(cut.point), bodies, cut.bodies));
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
    Box probe = box(p);
    for (const Axis a : kAxes) probe[a] = inset(probe[a], grid[a].tolerance());
    const Overlap overlap = body.overlap(probe);
    if (overlap == Overlap::inside) content_[lattice_.index(p)] = number;
    if (overlap == Overlap::cut) {
      cuts.try_emplace(lattice_.index(p), Cut{p, {}}).first->second.bodies.push_back(number);
    }
  });
}

RealVector Filling::centre(const GridPoint& box) const {
  return {rows_[0][box[0]].centre(), rows_[1][box[1]].centre(), rows_[2][box[2]].centre()};
}

}  // namespace afdfd
