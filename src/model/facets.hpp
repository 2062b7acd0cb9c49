#pragma once

#include "model/box_index.hpp"
#include "model/solid.hpp"

namespace afdfd {

/// Closed surfaces. The corners of each triangle run anticlockwise, seen from outside.
struct Mesh {
  std::vector<RealVector> vertices;
  std::vector<std::array<int, 3>> triangles;
};

struct Facet {
  std::array<RealVector, 3> corners;
  /// Zero if it has no area.
  RealVector normal;
  double area = 0;

  Facet(const RealVector& a, const RealVector& b, const RealVector& c);

  Box bounds() const;
  RealVector centre() const { return (corners[0] + corners[1] + corners[2]) / 3; }
  bool operator==(const Facet&) const = default;
};

/// Where a ray passes through a facet.
struct Crossing {
  std::array<int, 2> ray;
  double position;
  int facet;
  /// Positive on the way in. A ray through an edge or a corner is taken twice, just to one side and just to
  /// the other, and each counts 1. So any other crossing counts `kWholeCrossing`.
  int count;
};
inline constexpr int kWholeCrossing = 2;

/// A mesh's triangles, with an index.
class Facets {
 public:
  explicit Facets(const Mesh& mesh);

  const std::vector<Facet>& all() const { return facets_; }
  /// Whether any meets a box.
  bool meet(const Box& box) const;
  /// Replaces `crossings` by those within the rays' span, by ray and then by position. The signs are exact,
  /// so no ray slips between two triangles or counts both.
  void cross(const RayBundle& rays, std::vector<Crossing>& crossings) const;

 private:
  std::vector<Facet> facets_;
  BoxIndex index_;
};

}  // namespace afdfd
