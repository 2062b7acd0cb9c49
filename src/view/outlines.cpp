#include "view/outlines.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace afdfd {
namespace {

/// Joins the points at which an outline crosses the lattice.
class OutlineGraph {
 public:
  std::size_t add(const PlanePoint& point) {
    points_.push_back(point);
    links_.emplace_back();
    return points_.size() - 1;
  }

  /// Those on the sides of one cell. More than two meet at their mean.
  void join(const std::vector<std::size_t>& crossings) {
    if (crossings.size() == 2) return link(crossings[0], crossings[1]);
    PlanePoint mean;
    for (const std::size_t n : crossings) {
      mean.x += points_[n].x / static_cast<double>(crossings.size());
      mean.y += points_[n].y / static_cast<double>(crossings.size());
    }
    const std::size_t junction = add(mean);
    for (const std::size_t n : crossings) link(n, junction);
  }

  /// Those with ends come first, so that only loops are left to start anywhere.
  std::vector<Polyline> take_lines() {
    std::vector<Polyline> lines;
    for (const bool takes_loops : {false, true}) {
      for (std::size_t n = 0; n < points_.size(); ++n) {
        while (!links_[n].empty() && (takes_loops || links_[n].size() != 2)) lines.push_back(take_from(n));
      }
    }
    return lines;
  }

 private:
  void link(std::size_t p, std::size_t q) {
    links_[p].push_back(q);
    links_[q].push_back(p);
  }

  Polyline take_from(std::size_t here) {
    Polyline line{points_[here]};
    while (!links_[here].empty()) {
      const std::size_t next = links_[here].back();
      links_[here].pop_back();
      std::erase(links_[next], here);
      line.push_back(points_[here = next]);
    }
    return line;
  }

  std::vector<PlanePoint> points_;
  std::vector<std::vector<std::size_t>> links_;
};

PlanePoint find_change(PlanePoint from, PlanePoint to, const std::function<int(const PlanePoint&)>& region) {
  constexpr int kHalvings = 8;
  const int first = region(from);
  for (int n = 0;; ++n) {
    const PlanePoint middle{(from.x + to.x) / 2, (from.y + to.y) / 2};
    if (n == kHalvings) return middle;
    (region(middle) == first ? from : to) = middle;
  }
}

/// Douglas and Peucker's method, in shares of the picture's size. Adds the points after `first`.
void add_simplified(const Polyline& line, std::size_t first, std::size_t last, const PlanePoint& size,
                    Polyline& kept) {
  constexpr double kTolerance = 2e-4;
  const auto from_first = [&](std::size_t n) {
    return PlanePoint{(line[n].x - line[first].x) / size.x, (line[n].y - line[first].y) / size.y};
  };
  const PlanePoint chord = from_first(last);
  const double square = chord.x * chord.x + chord.y * chord.y;
  std::pair<double, std::size_t> farthest{0, first};
  for (std::size_t n = first + 1; n < last; ++n) {
    const PlanePoint p = from_first(n);
    const double share = square > 0 ? std::clamp((p.x * chord.x + p.y * chord.y) / square, 0.0, 1.0) : 0;
    farthest = std::max(farthest, {std::hypot(p.x - share * chord.x, p.y - share * chord.y), n});
  }
  if (farthest.first < kTolerance) return kept.push_back(line[last]);
  add_simplified(line, first, farthest.second, size, kept);
  add_simplified(line, farthest.second, last, size, kept);
}

}  // namespace

std::vector<Polyline> trace_outlines(const std::vector<double>& xs, const std::vector<double>& ys,
                                     const std::function<int(const PlanePoint&)>& region) {
  const std::size_t columns = xs.size();
  const auto point = [&](std::size_t n) { return PlanePoint{xs[n % columns], ys[n / columns]}; };
  std::vector<int> regions(columns * ys.size());
  for (std::size_t n = 0; n < regions.size(); ++n) regions[n] = region(point(n));

  OutlineGraph graph;
  std::map<std::array<std::size_t, 2>, std::size_t> on_side;
  for (std::size_t n = 0; n + columns < regions.size(); ++n) {
    if ((n + 1) % columns == 0) continue;
    std::vector<std::size_t> crossings;
    const std::size_t above = n + columns;
    for (const std::array<std::size_t, 2>& side :
         {std::array{n, n + 1}, {above, above + 1}, {n, above}, {n + 1, above + 1}}) {
      if (regions[side[0]] == regions[side[1]]) continue;
      if (!on_side.contains(side))
        on_side[side] = graph.add(find_change(point(side[0]), point(side[1]), region));
      crossings.push_back(on_side[side]);
    }
    if (!crossings.empty()) graph.join(crossings);
  }

  std::vector<Polyline> lines = graph.take_lines();
  for (Polyline& line : lines) {
    Polyline kept{line.front()};
    add_simplified(line, 0, line.size() - 1, {xs.back() - xs.front(), ys.back() - ys.front()}, kept);
    line = std::move(kept);
  }
  return lines;
}

}  // namespace afdfd
