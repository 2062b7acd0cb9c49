#pragma once

#include "grid/yee_grid.hpp"

namespace afdfd {

/// The background, an object, or a periodic image of an object.
struct Body {
  /// Null for the background.
  const Object* object = nullptr;
  const Material* material = nullptr;
  RealVector shift;

  Box bounds() const;
  bool contains(const RealVector& point) const;
  bool curves_along(Axis axis) const;
  Overlap overlap(Box box) const;
  std::vector<Chord> chords(Axis along, const RealVector& through) const;
};

/// The background first; later bodies cover earlier ones. Images are placed up to a margin beyond the range.
std::vector<Body> place_bodies(const Scene& scene, const RealVector& margin);

/// A margin that shows the gaps between objects and their images.
RealVector half_ranges(const Domain& domain);

const Body& top_body(const std::vector<Body>& bodies, const RealVector& point);

}  // namespace afdfd
