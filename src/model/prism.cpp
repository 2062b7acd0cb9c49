#include "model/prism.hpp"

#include <algorithm>
#include <numeric>

#include "model/flat_faces.hpp"
#include "model/polyhedron.hpp"
#include "model/solid_views.hpp"

namespace afdfd {
namespace {

RealVector edge_of(const Polygon& polygon, std::size_t n) {
  const std::size_t count = polygon.corners.size();
  return polygon.corners[(n + 1) % count] - polygon.corners[n % count];
}

/// Positive if it runs anticlockwise about its axis.
double signed_area(const Polygon& polygon) {
  double sum = 0;
  for (std::size_t n = 0; n < polygon.corners.size(); ++n)
    sum += cross(polygon.corners[n] - polygon.corners[0], edge_of(polygon, n))[polygon.normal];
  return sum / 2;
}

double breadth_of(const Polygon& polygon) {
  double breadth = 0;
  for (const RealVector& corner : polygon.corners)
    breadth = std::max(breadth, length(corner - polygon.corners[0]));
  return breadth;
}

/// Edges that only touch count if `slack` is positive, and do not if it is negative.
std::optional<std::array<int, 2>> first_contact(const Polygon& polygon, double slack) {
  const std::vector<RealVector>& corners = polygon.corners;
  const auto count = static_cast<int>(corners.size());
  std::vector<Box> boxes(count);
  for (int n = 0; n < count; ++n)
    boxes[n] = hull(cube_around(corners[n], std::abs(slack)),
                    cube_around(corners[(n + 1) % count], std::abs(slack)));
  const auto straddles = [&](int line, int edge) {
    const RealVector along = edge_of(polygon, line);
    const double p = cross(along, corners[edge] - corners[line])[polygon.normal];
    const double q = p + cross(along, edge_of(polygon, edge))[polygon.normal];
    return std::min(p, q) < slack * length(along) && std::max(p, q) > -slack * length(along);
  };
  const auto doubles_back = [&](int m, int n) {
    const RealVector p = edge_of(polygon, m);
    const RealVector q = edge_of(polygon, n);
    return dot(p, q) < 0 && length(cross(p, q)) < slack * std::max(length(p), length(q));
  };
  const BoxIndex index(boxes);
  std::vector<int> near;
  for (int m = 0; m < count; ++m) {
    index.find(boxes[m], near);
    std::sort(near.begin(), near.end());
    for (const int n : near) {
      const bool adjoins = n == m + 1 || n - m == count - 1;
      if (n > m && (adjoins ? doubles_back(m, n) : straddles(m, n) && straddles(n, m))) return {{m, n}};
    }
  }
  return std::nullopt;
}

Mesh prism_mesh(const Polygon& base, const Polygon& top, const Placement& placement) {
  const auto count = static_cast<int>(base.corners.size());
  Mesh mesh;
  for (const Polygon* end : {&base, &top}) {
    for (const RealVector& corner : end->corners) mesh.vertices.push_back(placement.scene_point(corner));
    if (signed_area(base) < 0) std::reverse(mesh.vertices.end() - count, mesh.vertices.end());
  }
  for (int n = 0; n < count; ++n) {
    const int next = (n + 1) % count;
    mesh.triangles.push_back({n, next, count + next});
    mesh.triangles.push_back({n, count + next, count + n});
  }
  std::vector<int> loop(count);
  std::iota(loop.rbegin(), loop.rend(), 0);
  cover_loop(loop, mesh);
  std::iota(loop.begin(), loop.end(), count);
  cover_loop(loop, mesh);
  return mesh;
}

}  // namespace

std::optional<std::array<int, 2>> Polygon::find_contact() const {
  return first_contact(*this, 1e-12 * breadth_of(*this));
}

std::optional<Polygon> Polygon::inset(double distance) const {
  const double sense = std::copysign(1.0, signed_area(*this));
  const auto inward = [&](std::size_t n) {
    return sense * cross(unit_vector(normal), normalized(edge_of(*this, n)));
  };
  Polygon result = *this;
  for (std::size_t n = 0; n < corners.size(); ++n) {
    const RealVector before = inward(n + corners.size() - 1);
    const RealVector after = inward(n);
    result.corners[n] = corners[n] + distance / (1 + dot(before, after)) * (before + after);
  }
  // It may just close up, as a pyramid or a ridge does.
  const double slack = 1e-9 * breadth_of(*this);
  for (std::size_t n = 0; n < corners.size(); ++n) {
    if (dot(edge_of(result, n), normalized(edge_of(*this, n))) < -slack) return std::nullopt;
  }
  return first_contact(result, -slack) ? std::nullopt : std::optional(result);
}

SolidPointer make_prism(const Polygon& base, const Polygon& top, const Placement& placement) {
  const std::optional<Axis> normal = placement.scene_axis(base.normal);
  if (!normal || top.corners[0][base.normal] > base.corners[0][base.normal])
    return make_polyhedron(prism_mesh(base, top, placement));
  const double plane = placement.scene_point(base.corners[0])[*normal];
  return clipped(make_endless_prism(base, placement), *normal, {plane, plane});
}

SolidPointer make_endless_prism(const Polygon& base, const Placement& placement) {
  // Longer than any grid that can see the prism, and short enough to lose few digits if it is tilted.
  constexpr double kBreadths = 1e5;
  const double half = kBreadths * breadth_of(base) + length(placement.scene_point(base.corners[0]));
  std::array ends{base, base};
  for (RealVector& corner : ends[0].corners) corner[base.normal] -= half;
  for (RealVector& corner : ends[1].corners) corner[base.normal] += half;
  return make_polyhedron(prism_mesh(ends[0], ends[1], placement), {placement.axes[base.normal]});
}

}  // namespace afdfd
