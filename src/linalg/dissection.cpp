#include "linalg/dissection.hpp"

#include <algorithm>
#include <span>

#include "core/parallel.hpp"

namespace afdfd {
namespace {

/// In sites. Stencils reach one cell, unless they wrap around a periodic axis.
constexpr int kCell = 2;
constexpr int kLeafSize = 24;
constexpr int kThinCells = 3;

struct Unknown {
  Site site;
  /// The highest site, along each axis, of the unknowns in its row.
  Site reach;
  int index;
};

struct Extent {
  Site low;
  Site high;

  int width(Axis axis) const { return high[axis] - low[axis]; }
};

Extent extent_of(std::span<const Unknown> group) {
  Extent extent{group.front().site, group.front().site};
  for (const Unknown& unknown : group) {
    for (const Axis a : kAxes) {
      extent.low[a] = std::min(extent.low[a], unknown.site[a]);
      extent.high[a] = std::max(extent.high[a], unknown.site[a]);
    }
  }
  return extent;
}

class Dissector {
 public:
  Dissector(const SparseMatrix& a, const std::vector<Site>& sites) : unknowns_(sites.size()) {
    place(a, [&](Index n) { return sites[n]; });
    const Extent extent = extent_of(unknowns_);
    for (const Axis axis : kAxes) {
      if (extent.width(axis) > kThinCells * kCell) ++result_.dimensions;
      rings_[axis] = std::any_of(unknowns_.begin(), unknowns_.end(),
                                 [&](const Unknown& u) { return u.reach[axis] > u.site[axis] + kCell; });
    }
    for (const Axis normal : kAxes) {
      if (extent.width(normal) == 0 && is_five_point(a)) turn_by_45_degrees(a, sites, normal);
    }
  }

  Dissection finish() {
    arrange(0, static_cast<int>(unknowns_.size()), rings_);
    result_.ordering.reserve(unknowns_.size());
    for (const Unknown& unknown : unknowns_) result_.ordering.push_back(unknown.index);
    return std::move(result_);
  }

 private:
  template <class SiteOf>
  void place(const SparseMatrix& a, const SiteOf& site_of) {
    parallel_ranges(a.rows(), [&](Index begin, Index end) {
      for (Index row = begin; row < end; ++row) {
        Site reach = site_of(row);
        for (SparseMatrix::InnerIterator entry(a, row); entry; ++entry) {
          const Site site = site_of(entry.col());
          for (const Axis axis : kAxes) reach[axis] = std::max(reach[axis], site[axis]);
        }
        unknowns_[row] = {site_of(row), reach, static_cast<int>(row)};
      }
    });
  }

  /// One component on the nodes of a plane with no periodic axis, each coupled to its four neighbours.
  bool is_five_point(const SparseMatrix& a) const {
    const auto is_on_node = [](const Unknown& u) { return (u.site[0] | u.site[1] | u.site[2]) % kCell == 0; };
    return result_.dimensions == 2 && rings_ == std::array<bool, 3>{} && a.nonZeros() <= 5 * a.rows() &&
           std::all_of(unknowns_.begin(), unknowns_.end(), is_on_node);
  }

  /// A diagonal separates such a stencil with 1/√2 of the unknowns, which halves the work.
  void turn_by_45_degrees(const SparseMatrix& a, const std::vector<Site>& sites, Axis normal) {
    const Axis u = axes_across(normal)[0];
    const Axis v = axes_across(normal)[1];
    const int width = extent_of(unknowns_).high[v];
    place(a, [&](Index n) { return Site{sites[n][u] + sites[n][v], sites[n][u] - sites[n][v] + width, 0}; });
  }

  void arrange(int begin, int end, std::array<bool, 3> rings) {
    if (begin == end) return;
    const auto first = unknowns_.begin();
    Region region{begin, begin, end};
    const Extent extent = extent_of({first + begin, first + end});
    // A ring needs two cuts, so it counts as half as long.
    const auto merit = [&](Axis a) {
      return extent.width(a) < kCell ? 0 : extent.width(a) * (rings[a] ? 1 : 2);
    };
    const Axis axis =
        *std::max_element(kAxes.begin(), kAxes.end(), [&](Axis p, Axis q) { return merit(p) < merit(q); });

    if (region.size() > kLeafSize && merit(axis) > 0) {
      // The separator is the plane, and whatever the matrix couples across it or around a ring.
      const int plane = (extent.low[axis] + extent.high[axis] + kCell) / (2 * kCell) * kCell;
      const auto is_below = [&](const Unknown& u) { return u.site[axis] < plane && u.reach[axis] <= plane; };
      const auto is_above = [&](const Unknown& u) { return u.site[axis] > plane; };
      const auto above = static_cast<int>(std::partition(first + begin, first + end, is_below) - first);
      region.separator = static_cast<int>(std::partition(first + above, first + end, is_above) - first);
      rings[axis] = false;
      arrange(begin, above, rings);
      arrange(above, region.separator, rings);
      // Then the part of it that borders a smaller region is one stretch.
      std::sort(first + region.separator, first + end,
                [](const Unknown& p, const Unknown& q) { return p.site < q.site; });
    }
    result_.regions.push_back(region);
  }

  std::vector<Unknown> unknowns_;
  /// The axes along which the matrix joins the two ends.
  std::array<bool, 3> rings_{};
  Dissection result_;
};

}  // namespace

Dissection dissect(const SparseMatrix& a, const std::vector<Site>& sites) {
  return Dissector(a, sites).finish();
}

}  // namespace afdfd
