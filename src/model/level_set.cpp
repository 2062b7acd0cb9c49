#include "model/level_set.hpp"

#include <algorithm>
#include <queue>

#include "core/constants.hpp"
#include "model/convex.hpp"
#include "model/level_line.hpp"
#include "model/thin_parts.hpp"

namespace afdfd {
namespace {

Interval widened(const Interval& span, double widths) {
  return {span.low - widths * span.width(), span.high + widths * span.width()};
}

/// Surfaces are found to a share of a shape's width, which a limit such as 1e20 would make coarser than the
/// grid.
Interval without_far_ends(const Interval& span, const Interval& range) {
  const Interval near = widened(range, 1000);
  if (intersection(span, near).width() < 0) return span;
  Interval result = span;
  if (span.low < near.low) result.low = -kInfinity;
  if (span.high > near.high) result.high = kInfinity;
  return result;
}

class LevelSet final : public Solid {
 public:
  LevelSet(std::shared_ptr<const Level> level, const Box& limits, const Placement& placement,
           const Box& range)
      : level_(std::move(level)),
        placement_(placement),
        limits_(make_convex({limits}, placement)),
        bounds_(limits_->bounds()),
        reach_(bounds_) {
    for (const Axis a : kAxes) {
      curves_[a] = limits_->curves_along(a) || std::any_of(kAxes.begin(), kAxes.end(), [&](Axis own) {
                     return level_->axes()[own] && placement.axes[own][a] != 0;
                   });
      if (curves_[a]) reach_[a] = bounds_[a] = without_far_ends(bounds_[a], range[a]);
      if (std::isinf(reach_[a].low)) reach_[a].low = widened(range[a], 2).low;
      if (std::isinf(reach_[a].high)) reach_[a].high = widened(range[a], 2).high;
      if (!curves_[a]) reach_[a] = {reach_[a].centre(), reach_[a].centre()};
    }
    close_in();
    for (const Axis a : kAxes) {
      if (curves_[a]) settle_bounds(a, range[a]);
    }
    if (!is_empty()) survey();
  }

  bool is_empty() const {
    if (level_->axes().none() && !(level_->at({}) > 0)) return true;
    return std::any_of(kAxes.begin(), kAxes.end(),
                       [&](Axis a) { return curves_[a] && !(reach_[a].width() > 0); });
  }

  Box bounds() const override { return bounds_; }
  bool curves_along(Axis axis) const override { return curves_[axis]; }
  std::vector<double> inner_faces(Axis normal) const override { return faces_[normal]; }
  double thinnest() const override { return std::min(thin_.thinnest(), limits_->thinnest()); }
  std::vector<Plate> plates(Axis normal) const override { return thin_.plates(normal); }

  void add_faces(Axis normal, Interval within, std::vector<double>& faces) const override {
    std::copy_if(faces_[normal].begin(), faces_[normal].end(), std::back_inserter(faces),
                 [&](double face) { return face >= within.low && face <= within.high; });
  }

  Overlap overlap(const Box& given) const override {
    Box box = given;
    if (is_beyond_bounds(box)) return Overlap::outside;
    const Overlap limited = limits_->overlap(box);
    return limited == Overlap::outside ? limited : std::min(limited, overlap_of_level(box));
  }

  void cast(const RayBundle& rays, std::vector<RayChord>& found) const override {
    constexpr double kStrides = 64;
    const Axis along = rays.along;
    const auto [u, v] = axes_across(along);
    const Interval wanted = moved(rays.span, -rays.shift[along]);
    const Interval span =
        intersection(bounds_[along], std::isfinite(wanted.width()) ? wanted : reach_[along]);
    std::vector<RayChord> limited;
    limits_->cast(rays, limited);
    std::vector<Chord> chords;
    for (const auto& [ray, limit] : limited) {
      RealVector point = middle_of(reach_);
      point[u] = rays.across[0][ray[0]] - rays.shift[u];
      point[v] = rays.across[1][ray[1]] - rays.shift[v];
      if (!curves_[along]) {
        if (level_->at(placement_.own_point(point)) > 0) found.push_back({ray, limit});
        continue;
      }
      const Interval allowed = moved(limit.span, -rays.shift[along]);
      const Chord whole{intersection(allowed, span), limit.normal};
      if (whole.span.width() < 0) continue;
      chords.clear();
      LevelLine(*level_, placement_, along, point, reach_[along].width() / kStrides)
          .add_chords(whole, chords);
      for (Chord chord : chords) {
        // It goes on where the search stopped.
        if (chord.span.low == span.low) chord.span.low = std::max(allowed.low, bounds_[along].low);
        if (chord.span.high == span.high) chord.span.high = std::min(allowed.high, bounds_[along].high);
        found.push_back({ray, {moved(chord.span, rays.shift[along]), chord.normal}});
      }
    }
  }

  bool is_same(const Shape& other) const override { return &other == this; }

 private:
  Overlap overlap_of_level(const Box& box) const {
    if (!is_finite(box)) return Overlap::cut;
    if (is_point(box))
      return level_->at(placement_.own_point(middle_of(box))) > 0 ? Overlap::inside : Overlap::outside;
    const Interval range = level_->over(placement_.own_box(box));
    if (range.high <= 0) return Overlap::outside;
    return range.low > 0 ? Overlap::inside : Overlap::cut;
  }

  /// The most that `sign` times a coordinate may be inside it. Halves the box that reaches farthest, until
  /// that is small or all inside.
  double farthest(Axis axis, double sign) const {
    constexpr int kMostHalvings = 20'000;
    constexpr double kLeastShare = 0.003;
    const auto end_of = [&](const Box& box) { return std::max(sign * box[axis].low, sign * box[axis].high); };
    const auto share = [&](const Box& box, Axis a) {
      return curves_[a] ? box[a].width() / reach_[a].width() : 0;
    };
    const auto is_nearer = [&](const Box& p, const Box& q) {
      const auto size = [&](const Box& box) { return share(box, 0) + share(box, 1) + share(box, 2); };
      return end_of(p) != end_of(q) ? end_of(p) < end_of(q) : size(p) > size(q);
    };
    std::priority_queue<Box, std::vector<Box>, decltype(is_nearer)> boxes(is_nearer);
    boxes.push(reach_);
    for (int halvings = 0; !boxes.empty();) {
      const Box box = boxes.top();
      boxes.pop();
      const Overlap overlap = overlap_of_level(box);
      if (overlap == Overlap::outside) continue;
      const Axis widest = *std::max_element(kAxes.begin(), kAxes.end(),
                                            [&](Axis a, Axis b) { return share(box, a) < share(box, b); });
      if (overlap == Overlap::inside || share(box, widest) < kLeastShare || ++halvings > kMostHalvings)
        return end_of(box);
      std::array halves{box, box};
      halves[0][widest].high = halves[1][widest].low = box[widest].centre();
      for (const Box& half : halves) boxes.push(half);
    }
    return -kInfinity;
  }

  /// Narrows the reach for as long as that gains much.
  void close_in() {
    constexpr int kMostPasses = 6;
    bool gains = true;
    for (int pass = 0; gains && pass < kMostPasses && !is_empty(); ++pass) {
      Box closer = reach_;
      gains = false;
      for (const Axis a : kAxes) {
        if (!curves_[a]) continue;
        closer[a] = {-farthest(a, -1), farthest(a, 1)};
        gains = gains || closer[a].width() < 0.7 * reach_[a].width();
      }
      reach_ = closer;
    }
  }

  void settle_bounds(Axis a, const Interval& range) {
    const bool goes_down = std::isinf(bounds_[a].low) && reach_[a].low < widened(range, 1).low;
    const bool goes_up = std::isinf(bounds_[a].high) && reach_[a].high > widened(range, 1).high;
    if (goes_down) reach_[a].low = widened(range, 0.1).low;
    if (goes_up) reach_[a].high = widened(range, 0.1).high;
    bounds_[a] = reach_[a];
    if (goes_down) bounds_[a].low = kWholeAxis.low;
    if (goes_up) bounds_[a].high = kWholeAxis.high;
  }

  /// Finds the flat faces and thin parts that a lattice of lines shows.
  void survey() {
    constexpr int kLines = 17;
    thin_ = ThinParts(bounds_);
    std::array<std::vector<double>, 3> places;
    for (const Axis a : kAxes) {
      // At no simple fraction, where a line might meet a curve squarely.
      for (int n = 0; n < (curves_[a] ? kLines : 1); ++n)
        places[a].push_back(reach_[a].low + reach_[a].width() * (n + 0.382) / kLines);
    }
    for (const Axis along : kAxes) {
      if (!curves_[along]) continue;
      const auto [u, v] = axes_across(along);
      RayBundle{along, {}, {places[u], places[v]}}.for_each(
          [&](const auto& /*ray*/, const RealVector& point) {
            const std::vector<Chord> found = chords(along, point);
            thin_.add(along, found);
            for (const Chord& chord : found) {
              add_face(along, chord.span.low, chord.normal[0]);
              add_face(along, chord.span.high, chord.normal[1]);
            }
          });
    }
  }

  void add_face(Axis a, double position, const RealVector& normal) {
    const auto is_known = [&](double face) { return std::abs(face - position) < 1e-9 * reach_[a].width(); };
    const auto [u, v] = axes_across(a);
    if (std::isfinite(position) && normal[u] == 0 && normal[v] == 0 &&
        std::none_of(faces_[a].begin(), faces_[a].end(), is_known))
      faces_[a].push_back(position);
  }

  std::shared_ptr<const Level> level_;
  Placement placement_;
  SolidPointer limits_;
  Box bounds_;
  /// The bounds, ended just beyond the range if they have no end, and one place along an axis on which it
  /// does not curve.
  Box reach_;
  std::array<bool, 3> curves_{};
  std::array<std::vector<double>, 3> faces_;
  ThinParts thin_{kEverywhere};
};

}  // namespace

SolidPointer make_level_set(std::shared_ptr<const Level> level, const Box& limits, const Placement& placement,
                            const Box& range) {
  const auto solid = std::make_shared<LevelSet>(std::move(level), limits, placement, range);
  return solid->is_empty() ? nullptr : solid;
}

}  // namespace afdfd
