#include "model/convex.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "model/solid_views.hpp"

namespace afdfd {
namespace {

RealVector each_times(const RealVector& a, const RealVector& b) {
  return {a[0] * b[0], a[1] * b[1], a[2] * b[2]};
}

/// Where a t² + 2 b t + c < 0. A line that is steeper than a cone's side has two such parts, and only the one
/// towards which the cone `widens` is wanted.
Interval where_negative(double a, double b, double c, double widens) {
  if (a == 0 && b == 0) return c < 0 ? kWholeAxis : kNoSpan;
  const double discriminant = b * b - a * c;
  if (a > 0 && discriminant <= 0) return kNoSpan;
  const double q = -(b + std::copysign(std::sqrt(std::max(0.0, discriminant)), b));
  const double p = a != 0 ? q / a : std::copysign(kInfinity, q);
  const double r = q != 0 ? c / q : p;
  if (a >= 0) return {std::min(p, r), std::max(p, r)};
  return widens > 0 ? Interval{std::max(p, r), kInfinity} : Interval{-kInfinity, std::min(p, r)};
}

class PlacedConvex final : public Solid {
 public:
  PlacedConvex(const Convex& convex, const Placement& placement) : convex_(convex), placement_(placement) {
    for (const Axis i : kAxes) curvatures_[i] = 1 / convex.radii[i];
    for (const Axis a : kAxes) {
      const RealVector direction = placement.own_direction(unit_vector(a));
      bounds_[a] = moved({-reach(-1.0 * direction), reach(direction)}, placement.origin[a]);
      for (const Axis i : kAxes) {
        const bool is_tilted_face = convex.box[i] != kWholeAxis && !placement.scene_axis(i);
        curves_[a] = curves_[a] ||
                     (direction[i] != 0 && (convex.is_round(i) || convex.taper[i] != 0 || is_tilted_face));
      }
    }
  }

  Box bounds() const override { return bounds_; }
  bool curves_along(Axis axis) const override { return curves_[axis]; }

  Overlap overlap(const Box& given) const override {
    Box box = given;
    if (is_beyond_bounds(box)) return Overlap::outside;
    if (!is_finite(box)) return Overlap::cut;
    const Box own = placement_.own_box(box);
    Overlap result = Overlap::inside;
    for (const Axis i : kAxes) result = std::min(result, overlap_along(convex_.box[i], own[i]));
    return result == Overlap::outside || dot(curvatures_, curvatures_) == 0
               ? result
               : std::min(result, overlap_round(box));
  }

  void cast(const RayBundle& rays, std::vector<RayChord>& found) const override {
    const Axis along = rays.along;
    const RealVector direction = placement_.own_direction(unit_vector(along));
    rays.for_each([&](const std::array<int, 2>& ray, RealVector point) {
      point[along] = placement_.origin[along];
      Chord chord = own_chord(placement_.own_point(point), direction);
      if (!(chord.span.low < chord.span.high)) return;
      chord.span = moved(chord.span, point[along] + rays.shift[along]);
      if (chord.span.high < rays.span.low || chord.span.low > rays.span.high) return;
      for (RealVector& normal : chord.normal) normal = placement_.scene_direction(normal);
      found.push_back({ray, chord});
    });
  }

  /// A cone curves along its axis, and still has flat ends.
  std::vector<double> inner_faces(Axis normal) const override {
    std::vector<double> faces;
    for (const Axis i : kAxes) {
      if (convex_.taper[i] == 0 || placement_.scene_axis(i) != normal) continue;
      for (const double end : {convex_.box[i].low, convex_.box[i].high}) {
        if (convex_.scale + convex_.taper[i] * end > 1e-9)
          faces.push_back(placement_.scene_point(end * unit_vector(i))[normal]);
      }
    }
    return faces;
  }

  double thinnest() const override {
    double thinnest = kInfinity;
    for (const Axis i : kAxes) {
      if (!placement_.scene_axis(i))
        thinnest = std::min({thinnest, convex_.box[i].width(), 2 * convex_.radii[i]});
    }
    return thinnest;
  }

  bool is_same(const Shape& other) const override {
    const auto* like = dynamic_cast<const PlacedConvex*>(&other);
    return like != nullptr && like->convex_ == convex_ && like->placement_ == placement_;
  }

 private:
  /// The most that direction · p can be.
  double reach(const RealVector& direction) const {
    RealVector stretched;
    for (const Axis i : kAxes) stretched[i] = convex_.is_round(i) ? convex_.radii[i] * direction[i] : 0;
    const double radial = length(stretched);
    double sum = convex_.scale * radial;
    for (const Axis i : kAxes) {
      const double gain = direction[i] + convex_.taper[i] * radial;
      if (!convex_.is_round(i) && gain != 0)
        sum += gain * (gain > 0 ? convex_.box[i].high : convex_.box[i].low);
    }
    return sum;
  }

  /// A convex function, which is negative inside the round surface.
  double excess(const RealVector& own) const {
    const RealVector scaled = each_times(curvatures_, own);
    return std::sqrt(dot(scaled, scaled)) - convex_.scale - dot(convex_.taper, own);
  }

  RealVector slope_of_excess(const RealVector& own) const {
    const RealVector scaled = each_times(curvatures_, own);
    const double size = std::sqrt(dot(scaled, scaled));
    return (size > 0 ? 1 / size : 0) * each_times(curvatures_, scaled) - convex_.taper;
  }

  /// A convex function lies above its tangent, and is greatest at a corner.
  Overlap overlap_round(const Box& box) const {
    const RealVector middle = placement_.own_point(middle_of(box));
    const RealVector slope = placement_.scene_direction(slope_of_excess(middle));
    double least = excess(middle);
    for (const Axis a : kAxes) least -= std::abs(slope[a]) * box[a].width() / 2;
    if (least >= 0) return Overlap::outside;
    for (const double x : {box[0].low, box[0].high}) {
      for (const double y : {box[1].low, box[1].high}) {
        for (const double z : {box[2].low, box[2].high}) {
          if (excess(placement_.own_point({x, y, z})) > 0) return Overlap::cut;
        }
      }
    }
    return Overlap::inside;
  }

  /// Of the line start + t direction. Its span is empty if the line misses.
  Chord own_chord(const RealVector& start, const RealVector& direction) const {
    Chord chord{kWholeAxis, {-1.0 * direction, direction}};
    for (const Axis i : kAxes) {
      const Interval faces = moved(convex_.box[i], -start[i]);
      if (direction[i] == 0) {
        if (faces.low >= 0 || faces.high <= 0) return {};
        continue;
      }
      const double p = faces.low / direction[i];
      const double q = faces.high / direction[i];
      const RealVector forward = std::copysign(1.0, direction[i]) * unit_vector(i);
      if (std::min(p, q) > chord.span.low) chord.normal[0] = -1.0 * forward;
      if (std::max(p, q) < chord.span.high) chord.normal[1] = forward;
      chord.span = intersection(chord.span, {std::min(p, q), std::max(p, q)});
    }
    if (dot(curvatures_, curvatures_) == 0) return chord;

    const RealVector p = each_times(curvatures_, start);
    const RealVector d = each_times(curvatures_, direction);
    const double scale = convex_.scale + dot(convex_.taper, start);
    const double widens = dot(convex_.taper, direction);
    const Interval round = where_negative(dot(d, d) - widens * widens, dot(p, d) - scale * widens,
                                          dot(p, p) - scale * scale, widens);
    if (!(round.low < round.high)) return {};
    const auto normal_at = [&](double t) {
      const RealVector slope = slope_of_excess(start + t * direction);
      return slope / std::sqrt(dot(slope, slope));
    };
    if (round.low > chord.span.low) chord.normal[0] = normal_at(round.low);
    if (round.high < chord.span.high) chord.normal[1] = normal_at(round.high);
    chord.span = intersection(chord.span, round);
    return chord;
  }

  Convex convex_;
  Placement placement_;
  /// The reciprocals of the radii.
  RealVector curvatures_;
  Box bounds_;
  std::array<bool, 3> curves_{};
};

/// Null unless it is a box, a round cylinder or a sphere that lies along the scene's axes.
SolidPointer as_primitive(const Convex& convex, const Placement& placement) {
  const double radius = *std::min_element(convex.radii.begin(), convex.radii.end());
  std::array<bool, 3> round;
  round.fill(std::isfinite(radius));
  for (const Axis i : kAxes) {
    if (convex.taper[i] != 0 || (convex.is_round(i) && convex.radii[i] != radius)) return nullptr;
    if (convex.is_round(i)) continue;
    const std::optional<Axis> a = placement.scene_axis(i);
    if (a) round[*a] = false;
    if (!a && (std::isfinite(radius) || convex.box[i] != kWholeAxis)) return nullptr;
  }
  const Box bounds = placement.scene_box(convex.box);
  return std::isfinite(radius) ? make_primitive(bounds, round, placement.origin, radius * convex.scale)
                               : make_primitive(bounds);
}

}  // namespace

SolidPointer make_convex(Convex convex, const Placement& placement) {
  if (SolidPointer primitive = as_primitive(convex, placement)) return primitive;
  for (const Axis i : kAxes) {
    const std::optional<Axis> normal = placement.scene_axis(i);
    if (convex.box[i].width() > 0 || !normal) continue;
    const Interval plane = placement.scene_box(convex.box)[*normal];
    convex.box[i] = kWholeAxis;
    return clipped(make_convex(convex, placement), *normal, plane);
  }
  return std::make_shared<PlacedConvex>(convex, placement);
}

}  // namespace afdfd
