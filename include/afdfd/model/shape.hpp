#pragma once

#include <algorithm>
#include <limits>
#include <memory>
#include <vector>

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// Either end may be infinite.
struct Interval {
  double low = 0;
  double high = 0;

  double width() const { return high - low; }
  double centre() const { return (low + high) / 2; }
  bool operator==(const Interval&) const = default;
};

using Box = std::array<Interval, 3>;

inline constexpr Interval kWholeAxis{-std::numeric_limits<double>::infinity(),
                                     std::numeric_limits<double>::infinity()};
inline constexpr Box kEverywhere{kWholeAxis, kWholeAxis, kWholeAxis};

/// Its width is negative if the two do not meet.
inline Interval intersection(const Interval& a, const Interval& b) {
  return {std::max(a.low, b.low), std::min(a.high, b.high)};
}

enum class Overlap { outside, cut, inside };

/// A stretch of a line that lies within a shape, and the surface's normal at each end.
struct Chord {
  Interval span;
  std::array<RealVector, 2> normal;
};

/// A solid. It leaves out its own surface, except along an axis on which it has no thickness.
class Shape {
 public:
  virtual ~Shape() = default;

  virtual Box bounds() const = 0;
  /// `cut` is always a safe answer, unless the box is a point.
  virtual Overlap overlap(const Box& box) const = 0;
  /// Of the line along an axis through a point.
  virtual std::vector<Chord> chords(Axis along, const RealVector& through) const = 0;
  /// Those that meet a span of that line, and perhaps others. An end beyond the span need not be the true
  /// one.
  virtual std::vector<Chord> chords_within(Axis along, const RealVector& through, Interval /*span*/) const {
    return chords(along, through);
  }
  /// Where it has flat faces normal to an axis, other than at its bounds.
  virtual std::vector<double> inner_faces(Axis /*normal*/) const { return {}; }
  /// The width of its thinnest part that a grid should resolve, if that is less than its bounds show.
  virtual double thinnest() const { return std::numeric_limits<double>::infinity(); }
  /// False if the cross-section is the same all the way between the bounds.
  virtual bool curves_along(Axis axis) const = 0;
  /// False is always a safe answer.
  virtual bool is_same(const Shape& /*other*/) const { return false; }

  bool contains(const RealVector& point) const;
};

std::shared_ptr<const Shape> make_box(const Box& box);
/// `length` may be infinite.
std::shared_ptr<const Shape> make_cylinder(Axis axis, const RealVector& centre, double radius, double length);
std::shared_ptr<const Shape> make_sphere(const RealVector& centre, double radius);

}  // namespace afdfd
