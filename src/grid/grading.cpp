#include "grid/grading.hpp"

#include <algorithm>
#include <numeric>

#include "core/constants.hpp"

namespace afdfd {
namespace {

constexpr double kMarksPerCell = 4;
/// Rounding up to whole cells may shrink them by this factor before the neighbours must follow.
constexpr double kMostShrinkage = 1.1;
constexpr int kSmoothingPasses = 4;
/// A gap this long shrinks by less than that.
constexpr double kLongGap = 12;
/// Of its distance from the origin. The ends of a smaller cell would differ only by round-off.
constexpr double kLeastCell = 1e-14;

double whole_cells(double cells) { return std::max(1.0, std::ceil(cells * (1 - 1e-9))); }

/// Replaces those beyond the middle of the range by the images of those before it.
void reflect_nodes(std::vector<double>& nodes, std::size_t middle, const Interval& range) {
  nodes.resize(2 * middle + 1);
  for (std::size_t n = 0; n < middle; ++n) nodes[2 * middle - n] = range.high - (nodes[n] - range.low);
  nodes[middle] = range.centre();
}

}  // namespace

Grading::Grading(const DomainAxis& axis, double size, double growth)
    : range_(axis.range),
      periodic_(axis.is_periodic()),
      mirrored_(axis.mirror.has_value()),
      size_(size),
      growth_(growth),
      lines_{range_.low, range_.high} {}

void Grading::add_limit(const SizeLimit& limit) {
  keep_limit(limit);
  if (mirrored_) keep_limit({{image(limit.span.high), image(limit.span.low)}, limit.size});
}

void Grading::keep_limit(const SizeLimit& limit) {
  const Interval span = intersection(limit.span, range_);
  const double size = std::max(limit.size, kLeastCell * std::max(std::abs(span.low), std::abs(span.high)));
  if (span.width() < 0 || size >= size_) return;
  if (span.width() == range_.width()) {
    size_ = size;
    return;
  }
  limits_.push_back({span, size});
  envelope_.reset();
}

void Grading::add_line(double position, double clearance) {
  if (!(position > range_.low && position < range_.high)) return;
  const double distance = clearance * size_at(position);
  const bool is_own_image = mirrored_ && std::abs(image(position) - position) <= distance;
  if (is_own_image) position = range_.centre();
  if (!is_clear(position, distance)) return;
  const auto insert = [&](double line) {
    lines_.insert(std::lower_bound(lines_.begin(), lines_.end(), line), line);
  };
  insert(position);
  if (mirrored_ && !is_own_image) insert(image(position));
}

bool Grading::is_clear(double position, double distance) const {
  const auto next = std::lower_bound(lines_.begin(), lines_.end(), position);
  return std::min(*next - position, position - *std::prev(next)) > distance;
}

double Grading::size_at(double position) const {
  if (!envelope_) envelope_.emplace(limits_, growth_, periodic_ ? range_.width() : kInfinity);
  return std::min(size_, envelope_->at(position));
}

double Grading::least_cells() const {
  std::vector<double> ends{range_.low, range_.high};
  for (const SizeLimit& limit : limits_) ends.insert(ends.end(), {limit.span.low, limit.span.high});
  std::sort(ends.begin(), ends.end());
  // Between the ends of the limits 1/size is convex, so the midpoint rule gives too little.
  double cells = 0;
  for (std::size_t n = 1; n < ends.size(); ++n)
    cells += (ends[n] - ends[n - 1]) / size_at(std::midpoint(ends[n - 1], ends[n]));
  return cells;
}

/// Stops short once it has counted `most` cells. It works from both ends, so that a symmetric scene gets a
/// symmetric grid.
std::vector<Grading::Mark> Grading::survey(const Interval& gap, double most) const {
  std::vector<double> positions{gap.centre()};
  for (const double direction : {1.0, -1.0}) {
    double position = direction > 0 ? gap.low : gap.high;
    for (double count = 0; direction * (gap.centre() - position) > 0 && count < kMarksPerCell * most;
         ++count) {
      positions.push_back(position);
      position += direction * size_at(position) / kMarksPerCell;
    }
  }
  std::sort(positions.begin(), positions.end());
  std::vector<Mark> marks{{gap.low, 0}};
  for (std::size_t n = 1; n < positions.size(); ++n) {
    const Interval piece{positions[n - 1], positions[n]};
    marks.push_back({piece.high, marks.back().cells + piece.width() / size_at(piece.centre())});
  }
  return marks;
}

void Grading::smooth() {
  for (int pass = 0; pass < kSmoothingPasses; ++pass) {
    std::vector<SizeLimit> found;
    for (std::size_t n = 1; n < lines_.size(); ++n) {
      const Interval gap{lines_[n - 1], lines_[n]};
      const double cells = survey(gap, kLongGap).back().cells;
      const double shrinkage = whole_cells(cells) / cells;
      if (shrinkage <= kMostShrinkage) continue;
      const double mean = gap.width() / whole_cells(cells);
      for (const double end : {gap.low, gap.high})
        found.push_back({{end, end}, std::min(mean, size_at(end))});
    }
    for (const SizeLimit& limit : found) add_limit(limit);
  }
}

template <class Count>
std::vector<double> Grading::place_nodes(double most, int parts, const Count& count) const {
  std::vector<double> nodes{range_.low};
  std::size_t on_plane = 0;  // the node on a mirror plane, once it is placed
  for (std::size_t n = 1; n < lines_.size() && on_plane == 0; ++n) {
    const std::vector<Mark> marks = survey({lines_[n - 1], lines_[n]}, most);
    const bool spans_plane = mirrored_ && 2 * n == lines_.size();
    double cells = count(marks.back().cells);
    if (spans_plane) cells += std::fmod(cells, 2);
    cells *= parts;
    if (static_cast<double>(nodes.size()) + std::max(cells, marks.back().cells) > most) return {};
    auto above = marks.begin();
    for (int node = 1; node < cells; ++node) {
      const double wanted = marks.back().cells * node / cells;
      above = std::find_if(above, marks.end(), [&](const Mark& mark) { return mark.cells >= wanted; });
      const Mark& below = *std::prev(above);
      nodes.push_back(
          std::lerp(below.position, above->position, (wanted - below.cells) / (above->cells - below.cells)));
    }
    nodes.push_back(lines_[n]);
    if (mirrored_ && 2 * n + 1 >= lines_.size())
      on_plane = nodes.size() - 1 - (spans_plane ? std::llround(cells / 2) : 0);
  }
  if (mirrored_) reflect_nodes(nodes, on_plane, range_);
  return nodes;
}

std::vector<double> Grading::nodes(double most) const { return place_nodes(most, 1, whole_cells); }

std::vector<double> Grading::subdivided_nodes(double coarsening, int parts, double most) const {
  return place_nodes(most, parts,
                     [&](double cells) { return std::max(1.0, std::round(cells / coarsening + 1e-6)); });
}

}  // namespace afdfd
