#include "grid/body.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace afdfd {
namespace {

constexpr double kMostImagesAlongAxis = 100;

Interval moved(const Interval& interval, double by) { return {interval.low + by, interval.high + by}; }

/// The shifts that bring an object within a cell of the range. The smallest comes last, so that it is on top.
std::vector<double> periodic_shifts(const Object& object, const GridAxis& axis, Axis a) {
  if (!axis.is_periodic()) return {0};
  const Interval bounds = object.shape->bounds()[a];
  const Interval reach{axis.range().low - axis.step(), axis.range().high + axis.step()};
  const bool fills_period = bounds.low <= reach.low && bounds.high >= reach.high;
  if (fills_period && !object.shape->curves_along(a)) return {0};

  const double period = axis.range().width();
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
  Box box = object->shape->bounds();
  for (const Axis a : kAxes) box[a] = moved(box[a], shift[a]);
  return box;
}

Overlap Body::overlap(Box box) const {
  for (const Axis a : kAxes) box[a] = moved(box[a], -shift[a]);
  return object->shape->overlap(box);
}

std::vector<Chord> Body::chords(Axis along, const RealVector& through) const {
  std::vector<Chord> result = object->shape->chords(along, through - shift);
  for (Chord& chord : result) chord.span = moved(chord.span, shift[along]);
  return result;
}

std::vector<Body> place_bodies(const Scene& scene, const YeeGrid& grid) {
  std::vector<Body> bodies{{nullptr, scene.background.get(), {}}};
  for (const Object& object : scene.objects) {
    for (const double x : periodic_shifts(object, grid[0], 0)) {
      for (const double y : periodic_shifts(object, grid[1], 1)) {
        for (const double z : periodic_shifts(object, grid[2], 2)) {
          bodies.push_back({&object, object.material.get(), {x, y, z}});
        }
      }
    }
  }
  return bodies;
}

}  // namespace afdfd
