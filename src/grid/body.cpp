#include "grid/body.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/solid.hpp"

namespace afdfd {
namespace {

constexpr double kMostImagesAlongAxis = 100;

/// The shifts that bring an object within a margin of the range. The smallest comes last, so that it is on
/// top.
std::vector<double> periodic_shifts(const Object& object, const Domain& domain, const RealVector& margin,
                                    Axis a) {
  if (!domain[a] || !domain[a]->is_periodic()) return {0};
  const Interval range = domain[a]->range;
  const Interval bounds = object.shape->bounds()[a];
  const Interval reach{range.low - margin[a], range.high + margin[a]};
  const bool fills_period = bounds.low <= reach.low && bounds.high >= reach.high;
  if (fills_period && !object.shape->curves_along(a)) return {0};

  const double period = range.width();
  const double first = std::ceil((reach.low - bounds.high) / period);
  const double count = std::floor((reach.high - bounds.low) / period) - first + 1;
  if (!(count <= kMostImagesAlongAxis)) {
    throw InputError(
        object.where,
        fmt::format("this object spans more than {} periods along {}; check its size and length_unit",
                    kMostImagesAlongAxis, axis_name(a)));
  }
  std::vector<double> shifts(static_cast<std::size_t>(count));
  for (std::size_t n = 0; n < shifts.size(); ++n) shifts[n] = (first + static_cast<double>(n)) * period;
  std::stable_sort(shifts.begin(), shifts.end(),
                   [](double p, double q) { return std::abs(p) > std::abs(q); });
  return shifts;
}

}  // namespace

Box Body::bounds() const {
  if (object == nullptr) return kEverywhere;
  Box box = object->shape->bounds();
  for (const Axis a : kAxes) box[a] = moved(box[a], shift[a]);
  return box;
}

Overlap Body::overlap(Box box) const {
  for (const Axis a : kAxes) box[a] = moved(box[a], -shift[a]);
  return object->shape->overlap(box);
}

bool Body::contains(const RealVector& point) const {
  return object == nullptr || object->shape->contains(point - shift);
}

bool Body::curves_along(Axis axis) const { return object != nullptr && object->shape->curves_along(axis); }

std::vector<Chord> Body::chords(Axis along, const RealVector& through) const {
  std::vector<Chord> result = object->shape->chords(along, through - shift);
  for (Chord& chord : result) chord.span = moved(chord.span, shift[along]);
  return result;
}

RealVector half_ranges(const Domain& domain) {
  RealVector half;
  for (const Axis a : kAxes) half[a] = domain[a] ? domain[a]->range.width() / 2 : 0;
  return half;
}

const Body& top_body(const std::vector<Body>& bodies, const RealVector& point) {
  return *std::find_if(bodies.rbegin(), bodies.rend(),
                       [&](const Body& body) { return body.contains(point); });
}

std::vector<Body> place_bodies(const Scene& scene, const RealVector& margin) {
  std::vector<Body> bodies{{nullptr, scene.background.get(), {}}};
  for (const Object& object : scene.objects) {
    for (const double x : periodic_shifts(object, scene.domain, margin, 0)) {
      for (const double y : periodic_shifts(object, scene.domain, margin, 1)) {
        for (const double z : periodic_shifts(object, scene.domain, margin, 2)) {
          bodies.push_back({&object, object.material.get(), {x, y, z}});
        }
      }
    }
  }
  return bodies;
}

}  // namespace afdfd
