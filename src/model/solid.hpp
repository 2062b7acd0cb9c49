#pragma once

#include <span>

#include "afdfd/model/shape.hpp"

namespace afdfd {

/// Parallel rays through every pair of coordinates across an axis.
struct RayBundle {
  Axis along = 0;
  /// Only the chords that meet it are wanted.
  Interval span;
  /// On the two axes across, in cyclic order. Each list ascends, and neither is empty.
  std::array<std::span<const double>, 2> across;
  /// How far the shape is moved.
  RealVector shift{};

  /// Calls `visit(ray, point)` in order, with a point of the ray as the unmoved shape sees it.
  template <class Visit>
  void for_each(Visit&& visit) const {
    const auto [u, v] = axes_across(along);
    for (int i = 0; i < std::ssize(across[0]); ++i) {
      for (int j = 0; j < std::ssize(across[1]); ++j) {
        RealVector point;
        point[u] = across[0][i] - shift[u];
        point[v] = across[1][j] - shift[v];
        visit(std::array{i, j}, point);
      }
    }
  }
};

struct RayChord {
  /// Its places in the bundle's two lists.
  std::array<int, 2> ray;
  Chord chord;
};

/// A wall or a gap of a shape, between two faces that are normal to an axis.
struct Plate {
  Interval span;
  bool is_gap = false;
};

/// What all our own shapes can do. Work that a cell's rays share is done once.
class Solid : public Shape {
 public:
  /// Appends the chords of each ray in turn, in ascending order, as `chords_within` describes them.
  virtual void cast(const RayBundle& rays, std::vector<RayChord>& found) const = 0;
  /// Whether any of its surface is neither normal nor parallel to an axis. If not, it may still have steps.
  virtual bool slopes_along(Axis axis) const { return curves_along(axis); }
  /// Appends all its flat faces in a span, even those too small for `inner_faces`. Bounds may be left out.
  virtual void add_faces(Axis /*normal*/, Interval /*within*/, std::vector<double>& /*faces*/) const {}
  /// Those that its bounds do not show.
  virtual std::vector<Plate> plates(Axis /*normal*/) const { return {}; }
  /// How far its surface may lie from where it was meant to, because a file rounded it.
  virtual double rounding() const { return 0; }

  std::vector<Chord> chords(Axis along, const RealVector& through) const final;
  std::vector<Chord> chords_within(Axis along, const RealVector& through, Interval span) const final;

 protected:
  /// Whether the bounds leave a box out. Flattens the box along any axis on which nothing varies.
  bool is_beyond_bounds(Box& box) const;
};

using SolidPointer = std::shared_ptr<const Solid>;

/// Null for a shape that a user of the library made.
inline const Solid* as_solid(const Shape& shape) { return dynamic_cast<const Solid*>(&shape); }
bool slopes_along(const Shape& shape, Axis axis);

/// Flat along some axes and round along the others: none for a box, two for a cylinder, three for a sphere.
SolidPointer make_primitive(Box bounds, std::array<bool, 3> round = {}, const RealVector& centre = {},
                            double radius = 1);

/// Of a solid that spans an interval, by the rule of `Shape`.
Overlap overlap_along(const Interval& solid, const Interval& probe);

inline Interval moved(const Interval& interval, double by) { return {interval.low + by, interval.high + by}; }
inline bool is_point(const Box& box) { return box[0].width() + box[1].width() + box[2].width() == 0; }
inline bool is_finite(const Box& box) {
  return std::isfinite(box[0].width() + box[1].width() + box[2].width());
}
inline RealVector middle_of(const Box& box) { return {box[0].centre(), box[1].centre(), box[2].centre()}; }
inline Box cube_around(const RealVector& centre, double half) {
  return {moved({-half, half}, centre[0]), moved({-half, half}, centre[1]), moved({-half, half}, centre[2])};
}
inline Interval hull(const Interval& a, const Interval& b) {
  return {std::min(a.low, b.low), std::max(a.high, b.high)};
}
inline Box hull(const Box& a, const Box& b) { return {hull(a[0], b[0]), hull(a[1], b[1]), hull(a[2], b[2])}; }

/// What a hull starts from.
inline constexpr Interval kNoSpan{kWholeAxis.high, kWholeAxis.low};
inline constexpr Box kNowhere{kNoSpan, kNoSpan, kNoSpan};

}  // namespace afdfd
