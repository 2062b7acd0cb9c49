#include "afdfd/model/shape.hpp"

#include <algorithm>

namespace afdfd {
namespace {

Overlap overlap_along(const Interval& solid, const Interval& probe) {
  if (solid.width() == 0) {
    const bool on_sheet =
        probe.width() == 0 && std::abs(probe.low - solid.low) <= 1e-13 * std::abs(solid.low);
    return on_sheet ? Overlap::inside : Overlap::outside;
  }
  if (probe.high <= solid.low || probe.low >= solid.high) return Overlap::outside;
  return probe.low >= solid.low && probe.high <= solid.high ? Overlap::inside : Overlap::cut;
}

double square(double x) { return x * x; }

/// Flat along some axes and round along the others: none for a box, two for a cylinder, three for a sphere.
class Primitive final : public Shape {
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

  std::vector<Chord> chords(Axis along, const RealVector& through) const override {
    RealVector offset;
    for (const Axis a : axes_across(along)) {
      if (round_[a]) {
        offset[a] = through[a] - centre_[a];
      } else if (overlap_along(bounds_[a], {through[a], through[a]}) == Overlap::outside) {
        return {};
      }
    }
    const double half_squared = square(radius_) - dot(offset, offset);
    if (half_squared <= 0) return {};
    const RealVector forward = unit_vector(along);
    if (!round_[along]) return {{bounds_[along], {-1.0 * forward, forward}}};
    const double half = std::sqrt(half_squared);
    return {{{centre_[along] - half, centre_[along] + half},
             {(offset - half * forward) / radius_, (offset + half * forward) / radius_}}};
  }

  bool is_same(const Shape& other) const override {
    const auto* like = dynamic_cast<const Primitive*>(&other);
    return like != nullptr && like->bounds_ == bounds_ && like->round_ == round_ &&
           length(like->centre_ - centre_) == 0 && like->radius_ == radius_;
  }

 private:
  Box bounds_;
  std::array<bool, 3> round_;
  RealVector centre_;
  double radius_;
};

Box cube_around(const RealVector& centre, double half) {
  Box box;
  for (const Axis a : kAxes) box[a] = {centre[a] - half, centre[a] + half};
  return box;
}

}  // namespace

bool Shape::contains(const RealVector& point) const {
  return overlap(cube_around(point, 0)) == Overlap::inside;
}

std::shared_ptr<const Shape> make_box(const Box& box) {
  return std::make_shared<Primitive>(box, std::array{false, false, false}, RealVector{}, 1.0);
}

std::shared_ptr<const Shape> make_cylinder(Axis axis, const RealVector& centre, double radius,
                                           double length) {
  Box bounds = cube_around(centre, radius);
  bounds[axis] = cube_around(centre, length / 2)[axis];
  return std::make_shared<Primitive>(bounds, std::array{axis != 0, axis != 1, axis != 2}, centre, radius);
}

std::shared_ptr<const Shape> make_sphere(const RealVector& centre, double radius) {
  return std::make_shared<Primitive>(cube_around(centre, radius), std::array{true, true, true}, centre,
                                     radius);
}

}  // namespace afdfd
