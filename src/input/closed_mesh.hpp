#pragma once

#include <optional>

#include "model/facets.hpp"

namespace afdfd {

/// A triangle as a file lists it.
struct LooseTriangle {
  std::array<RealVector, 3> corners;
  /// Which of the file's solids it belongs to.
  int solid = 0;
};

/// An edge that keeps triangles from enclosing a solid.
struct BadEdge {
  int triangle = 0;
  std::array<RealVector, 2> ends;
  /// The number of triangles that have it. If that is two, the surface has only one side.
  int uses = 0;
};

struct JoinedMesh {
  Mesh mesh;
  /// In the order of their triangles. The mesh is of no use unless this is empty.
  std::vector<BadEdge> bad_edges;
  /// A triangle of a surface that lies within another and faces the same way, so that it may not be meant as
  /// a cavity.
  std::optional<int> doubtful_cavity;
};

/// Joins triangles at their corners, drops those that are no part of any surface, and turns the rest to face
/// outwards. A surface that lies wholly within another is a cavity.
JoinedMesh join_triangles(const std::vector<LooseTriangle>& loose);

}  // namespace afdfd
