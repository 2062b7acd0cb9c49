#include "model/box_index.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS  // Boost 1.74 includes some of its own

#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

#include "model/solid.hpp"

namespace afdfd {

struct BoxIndex::Tree {
  using Corner = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;
  using Extent = boost::geometry::model::box<Corner>;
  using Entry = std::pair<Extent, int>;

  /// The tree splits its longest side first, so infinite ends are drawn in to just beyond the finite ones.
  Extent drawn_in(const Box& box) const {
    const auto end = [&](Axis a, double value) { return std::clamp(value, reach[a].low, reach[a].high); };
    return {{end(0, box[0].low), end(1, box[1].low), end(2, box[2].low)},
            {end(0, box[0].high), end(1, box[1].high), end(2, box[2].high)}};
  }

  Box reach = kNowhere;
  boost::geometry::index::rtree<Entry, boost::geometry::index::linear<8>> entries;
};

BoxIndex::BoxIndex(const std::vector<Box>& boxes) {
  const auto tree = std::make_shared<Tree>();
  for (const Axis a : kAxes) {
    Interval reach = kNoSpan;
    for (const Box& box : boxes) {
      for (const double end : {box[a].low, box[a].high}) {
        if (std::isfinite(end)) reach = hull(reach, {end, end});
      }
    }
    if (reach == kNoSpan) reach = {};
    tree->reach[a] = {std::nextafter(reach.low, kWholeAxis.low), std::nextafter(reach.high, kWholeAxis.high)};
  }
  std::vector<Tree::Entry> entries;
  entries.reserve(boxes.size());
  for (const Box& box : boxes) entries.emplace_back(tree->drawn_in(box), static_cast<int>(entries.size()));
  tree->entries = decltype(tree->entries)(entries);
  tree_ = tree;
}

void BoxIndex::find(const Box& box, std::vector<int>& found) const {
  found.clear();
  tree_->entries.query(
      boost::geometry::index::intersects(tree_->drawn_in(box)),
      boost::make_function_output_iterator([&](const Tree::Entry& entry) { found.push_back(entry.second); }));
}

}  // namespace afdfd
