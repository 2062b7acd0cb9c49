#include "afdfd/model/shape.hpp"

#include <algorithm>

#include "model/solid.hpp"

namespace afdfd {
namespace {

double square(double x) { return x * x; }

class Primitive final : public Solid {
 public:
  Primitive(const Box& bounds, std::array<bool, 3> round, const RealVector& centre, double radius)
      : bounds_(bounds), round_(round), centre_(centre), radius_(radius) {}

  Box bounds() const override { return bounds_; }
  bool curves_along(Axis axis) const override { return round_[axis]; }

  Overlap overlap(const Box& box) const override {
    Overlap result = Overlap::inside;
    double nearest = 0;
    double farthest = 0;
    for (const Axis a : kAxes) {
      if (round_[a]) {
        nearest += square(std::clamp(centre_[a], box[a].low, box[a].high) - centre_[a]);
        farthest += square(std::max(centre_[a] - box[a].low, box[a].high - centre_[a]));
      } else {
        result = std::min(result, overlap_along(bounds_[a], box[a]));
      }
    }
    if (nearest >= square(radius_)) return Overlap::outside;
    return farthest > square(radius_) ? std::min(result, Overlap::cut) : result;
  }

  void cast(const RayBundle& rays, std::vector<RayChord>& found) const override {
    const Axis along = rays.along;
    const auto [u, v] = axes_across(along);
    const double curvature = 1 / radius_;
    const double middle = centre_[along] + rays.shift[along];
    for (int i = 0; i < std::ssize(rays.across[0]); ++i) {
      const double p = offset(u, rays.across[0][i] - rays.shift[u]);
      const double rest = square(radius_) - square(p);
      for (int j = 0; rest > 0 && j < std::ssize(rays.across[1]); ++j) {
        const double q = offset(v, rays.across[1][j] - rays.shift[v]);
        if (rest <= square(q)) continue;
        const double half = std::sqrt(rest - square(q));
        const Interval span =
            round_[along] ? Interval{middle - half, middle + half} : moved(bounds_[along], rays.shift[along]);
        if (span.high < rays.span.low || span.low > rays.span.high) continue;
        RayChord& hit = found.emplace_back();
        hit.ray = {i, j};
        hit.chord.span = span;
        for (const int end : {0, 1}) {
          RealVector& normal = hit.chord.normal[end];
          normal[along] = (2 * end - 1) * (round_[along] ? half * curvature : 1);
          normal[u] = round_[along] ? p * curvature : 0;
          normal[v] = round_[along] ? q * curvature : 0;
        }
      }
    }
  }

  bool is_same(const Shape& other) const override {
    const auto* like = dynamic_cast<const Primitive*>(&other);
    return like != nullptr && like->bounds_ == bounds_ && like->round_ == round_ &&
           length(like->centre_ - centre_) == 0 && like->radius_ == radius_;
  }

 private:
  /// From the centre. Along a flat axis, none between the faces, and a whole radius beyond them.
  double offset(Axis a, double position) const {
    if (round_[a]) return position - centre_[a];
    return overlap_along(bounds_[a], {position, position}) == Overlap::outside ? radius_ : 0;
  }

  Box bounds_;
  std::array<bool, 3> round_;
  RealVector centre_;
  double radius_;
};

}  // namespace

Overlap overlap_along(const Interval& solid, const Interval& probe) {
  if (solid.width() == 0) {
    const bool on_sheet =
        probe.width() == 0 && std::abs(probe.low - solid.low) <= 1e-13 * std::abs(solid.low);
    return on_sheet ? Overlap::inside : Overlap::outside;
  }
  if (probe.high <= solid.low || probe.low >= solid.high) return Overlap::outside;
  return probe.low >= solid.low && probe.high <= solid.high ? Overlap::inside : Overlap::cut;
}

bool Shape::contains(const RealVector& point) const {
  return overlap(cube_around(point, 0)) == Overlap::inside;
}

std::vector<Chord> Solid::chords(Axis along, const RealVector& through) const {
  return chords_within(along, through, kWholeAxis);
}

std::vector<Chord> Solid::chords_within(Axis along, const RealVector& through, Interval span) const {
  const auto [u, v] = axes_across(along);
  std::vector<RayChord> found;
  cast({along, span, {std::span(&through[u], 1), std::span(&through[v], 1)}}, found);
  std::vector<Chord> result(found.size());
  std::transform(found.begin(), found.end(), result.begin(), [](const RayChord& one) { return one.chord; });
  return result;
}

bool Solid::is_beyond_bounds(Box& box) const {
  const Box own = bounds();
  for (const Axis a : kAxes) {
    if (overlap_along(own[a], box[a]) == Overlap::outside) return true;
    if (own[a] == kWholeAxis && !curves_along(a)) box[a] = {};
  }
  return false;
}

bool slopes_along(const Shape& shape, Axis axis) {
  const Solid* solid = as_solid(shape);
  return solid != nullptr ? solid->slopes_along(axis) : shape.curves_along(axis);
}

SolidPointer make_primitive(Box bounds, std::array<bool, 3> round, const RealVector& centre, double radius) {
  for (const Axis a : kAxes) {
    if (round[a]) bounds[a] = cube_around(centre, radius)[a];
  }
  return std::make_shared<Primitive>(bounds, round, centre, radius);
}

std::shared_ptr<const Shape> make_box(const Box& box) { return make_primitive(box); }

std::shared_ptr<const Shape> make_cylinder(Axis axis, const RealVector& centre, double radius,
                                           double length) {
  return make_primitive(cube_around(centre, length / 2), {axis != 0, axis != 1, axis != 2}, centre, radius);
}

std::shared_ptr<const Shape> make_sphere(const RealVector& centre, double radius) {
  return make_primitive({}, {true, true, true}, centre, radius);
}

}  // namespace afdfd
