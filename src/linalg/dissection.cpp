#include "linalg/dissection.hpp"

#include <algorithm>
#include <limits>
#include <span>

namespace afdfd {
namespace {

/// Stencils reach one cell.
constexpr int kReach = 2;
static const std::size_t kLeafSize = getenv("LEAF") ? atoi(getenv("LEAF")) : 8;

struct Unknown {
  Site site;
  int index;
};

using Group = std::span<Unknown>;

struct Extent {
  Site low;
  Site high;

  int width(Axis axis) const { return high[axis] - low[axis]; }
};

Extent extent_of(Group group) {
  Extent extent{group.front().site, group.front().site};
  for (const Unknown& unknown : group) {
    for (const Axis a : kAxes) {
      extent.low[a] = std::min(extent.low[a], unknown.site[a]);
      extent.high[a] = std::max(extent.high[a], unknown.site[a]);
    }
  }
  return extent;
}

class Dissection {
 public:
  Dissection(const SparseMatrix& a, const std::vector<Site>& sites) : a_(a), sites_(sites) {}

  /// The axes along which the matrix joins the two ends.
  std::array<bool, 3> rings() const {
    std::array<bool, 3> ring{};
    for (int row = 0; row < a_.rows(); ++row) {
      for (const Axis axis : kAxes) {
        if (sites_[row][axis] < kReach && reaches_beyond(row, axis, 2 * kReach)) ring[axis] = true;
      }
    }
    return ring;
  }

  /// Rearranges a group as: one half, the other half, their separator.
  void arrange(Group group, std::array<bool, 3> ring) const {
    if (group.size() <= kLeafSize) return;
    const Extent extent = extent_of(group);
    // A ring needs two cuts, so it counts as half as long.
    const auto merit = [&](Axis a) {
      return extent.width(a) < kReach ? 0 : extent.width(a) * (ring[a] ? 1 : 2);
    };
    const Axis axis =
        *std::max_element(kAxes.begin(), kAxes.end(), [&](Axis p, Axis q) { return merit(p) < merit(q); });
    if (merit(axis) == 0) return;
    const int plane = (extent.low[axis] + extent.high[axis] + 2) / 4 * 2;

    // The separator is the plane, and whatever the matrix couples across it or around a ring.
    const auto is_below = [&](const Unknown& unknown) {
      const int at = unknown.site[axis];
      const bool may_couple = at > plane - kReach || (ring[axis] && at < kReach);
      return at < plane && !(may_couple && reaches_beyond(unknown.index, axis, plane));
    };
    const auto is_above = [&](const Unknown& unknown) { return unknown.site[axis] > plane; };
    const auto above = std::partition(group.begin(), group.end(), is_below);
    const auto separator = std::partition(above, group.end(), is_above);
    ring[axis] = false;
    arrange({group.begin(), above}, ring);
    arrange({above, separator}, ring);
  }

 private:
  bool reaches_beyond(int row, Axis axis, int plane) const {
    for (SparseMatrix::InnerIterator entry(a_, row); entry; ++entry) {
      if (sites_[entry.col()][axis] > plane) return true;
    }
    return false;
  }

  const SparseMatrix& a_;
  const std::vector<Site>& sites_;
};

}  // namespace

Ordering dissect(const SparseMatrix& a, const std::vector<Site>& sites) {
  std::vector<Unknown> unknowns(sites.size());
  for (int n = 0; n < a.rows(); ++n) unknowns[n] = {sites[n], n};
  const Dissection dissection(a, sites);
  dissection.arrange(unknowns, dissection.rings());

  Ordering ordering(unknowns.size());
  std::transform(unknowns.begin(), unknowns.end(), ordering.begin(),
                 [](const Unknown& u) { return u.index; });
  return ordering;
}

}  // namespace afdfd
