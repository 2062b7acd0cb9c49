#pragma once

#include "model/facets.hpp"

namespace afdfd {

struct PolyhedronTraits {
  /// If it is not zero, the mesh stands for a solid that has no ends in this direction.
  RealVector endless{};
  /// As in `Solid`.
  double rounding = 0;
};

/// The inside of a mesh. Surfaces that overlap make their union.
SolidPointer make_polyhedron(Mesh mesh, const PolyhedronTraits& traits = {});

}  // namespace afdfd
