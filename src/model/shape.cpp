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
    if (rays.along == 0) cast_along<0>(rays, found);
    if (rays.along == 1) cast_along<1>(rays, found);
    if (rays.along == 2) cast_along<2>(rays, found);
  }

  bool is_same(const Shape& other) const override {
    const auto* like = dynamic_cast<const Primitive*>(&other);
    return like != nullptr && like->bounds_ == bounds_ && like->round_ == round_ &&
           length(like->centre_ - centre_) == 0 && like->radius_ == radius_;
  }

 private:
  template <Axis Along>
  void cast_along(const RayBundle& rays, std::vector<RayChord>& found) const {
    constexpr Axis kU = axes_across(Along)[0];
    constexpr Axis kV = axes_across(Along)[1];
    const RealVector forward = unit_vector(Along);
    const double curvature = 1 / radius_;
    const double middle = centre_[Along] + rays.shift[Along];
    // Nearer to the middle than this, a round chord ends short of the span.
    const double gap = std::max({0.0, rays.span.low - middle, middle - rays.span.high});
    const double least = round_[Along] ? square(gap) : 0;
    for (int i = 0; i < std::ssize(rays.across[0]); ++i) {
      const double p = offset(kU, rays.across[0][i] - rays.shift[kU]);
      const double rest = square(radius_) - square(p);
      for (int j = 0; rest > least && j < std::ssize(rays.across[1]); ++j) {
        const double q = offset(kV, rays.across[1][j] - rays.shift[kV]);
        const double half_squared = rest - square(q);
        if (half_squared <= least) continue;
        if (!round_[Along]) {
          found.push_back({{i, j}, {moved(bounds_[Along], rays.shift[Along]), {-1.0 * forward, forward}}});
          continue;
        }
        const double half = std::sqrt(half_squared);
        RayChord& hit = found.emplace_back();
        hit.ray = {i, j};
        hit.chord.span = {middle - half, middle + half};
        for (const int end : {0, 1}) {
          hit.chord.normal[end][Along] = (2 * end - 1) * half * curvature;
          hit.chord.normal[end][kU] = p * curvature;
          hit.chord.normal[end][kV] = q * curvature;
        }
      }
    }
  }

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
