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
  Overlap overlap(Box box) const;
  std::vector<Chord> chords(Axis along, const RealVector& through) const;
};

/// The background first; later bodies cover earlier ones.
std::vector<Body> place_bodies(const Scene& scene, const YeeGrid& grid);

}  // namespace afdfd
