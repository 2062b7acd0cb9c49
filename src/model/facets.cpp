#include "model/facets.hpp"

#include <algorithm>
#include <tuple>

namespace afdfd {
namespace {

/// A corner, seen along a ray that passes through the origin.
struct SeenCorner {
  double u;
  double v;
};

int sign_of_difference(double a, double b) { return static_cast<int>(a > b) - static_cast<int>(a < b); }

/// The sign of a × b, for a ray that is moved by (ε, ε²), and for one that is moved the other way.
std::array<int, 2> sides_of_edge(const SeenCorner& a, const SeenCorner& b) {
  const double p = a.u * b.v;
  const double q = a.v * b.u;
  int side = sign_of_difference(p, q);
  if (side == 0) side = sign_of_difference(std::fma(a.u, b.v, -p), std::fma(a.v, b.u, -q));
  if (side != 0) return {side, side};
  side = a.v != b.v ? sign_of_difference(a.v, b.v) : sign_of_difference(b.u, a.u);
  return {side, -side};
}

/// A triangle that looks anticlockwise faces along the ray, which therefore leaves through it.
int count_crossing(const SeenCorner& a, const SeenCorner& b, const SeenCorner& c) {
  const std::array sides{sides_of_edge(a, b), sides_of_edge(b, c), sides_of_edge(c, a)};
  int count = 0;
  for (const int n : {0, 1})
    count -= sides[0][n] == sides[1][n] && sides[1][n] == sides[2][n] ? sides[0][n] : 0;
  return count;
}

/// Exact on a facet that is normal to the ray.
double position_on(const Facet& facet, Axis along, const SeenCorner& a, const SeenCorner& b,
                   const SeenCorner& c) {
  const double of_b = std::abs(c.u * a.v - c.v * a.u);
  const double of_c = std::abs(a.u * b.v - a.v * b.u);
  const double sum = std::abs(b.u * c.v - b.v * c.u) + of_b + of_c;
  const double first = facet.corners[0][along];
  if (sum == 0) return first;
  return first + (of_b * (facet.corners[1][along] - first) + of_c * (facet.corners[2][along] - first)) / sum;
}

/// Looks for an axis that parts them. Those of the box itself have been tried by the index.
bool facet_meets(const Facet& facet, const RealVector& middle, const RealVector& half) {
  const std::array corners{facet.corners[0] - middle, facet.corners[1] - middle, facet.corners[2] - middle};
  const auto parts = [&](const RealVector& axis) {
    const double reach = dot(half, {std::abs(axis[0]), std::abs(axis[1]), std::abs(axis[2])});
    const auto [low, high] =
        std::minmax({dot(axis, corners[0]), dot(axis, corners[1]), dot(axis, corners[2])});
    return low > reach || high < -reach;
  };
  if (parts(facet.normal)) return false;
  for (const int n : {0, 1, 2}) {
    for (const Axis a : kAxes) {
      if (parts(cross(unit_vector(a), corners[(n + 1) % 3] - corners[n]))) return false;
    }
  }
  return true;
}

std::vector<Facet> facets_of(const Mesh& mesh) {
  std::vector<Facet> facets;
  facets.reserve(mesh.triangles.size());
  for (const auto& [a, b, c] : mesh.triangles)
    facets.emplace_back(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]);
  return facets;
}

std::vector<Box> bounds_of_each(const std::vector<Facet>& facets) {
  std::vector<Box> boxes(facets.size());
  std::transform(facets.begin(), facets.end(), boxes.begin(),
                 [](const Facet& facet) { return facet.bounds(); });
  return boxes;
}

}  // namespace

Facet::Facet(const RealVector& a, const RealVector& b, const RealVector& c) : corners{a, b, c} {
  constexpr double kRoundOff = 1e-13;
  const RealVector product = afdfd::cross(b - a, c - a);
  const double size = std::sqrt(dot(product, product));
  if (size <= kRoundOff * std::sqrt(dot(b - a, b - a) * dot(c - a, c - a))) return;
  area = size / 2;
  for (const Axis i : kAxes) normal[i] = std::abs(product[i]) > kRoundOff * size ? product[i] / size : 0;
}

Box Facet::bounds() const {
  Box box;
  for (const Axis a : kAxes) {
    box[a] = {std::min({corners[0][a], corners[1][a], corners[2][a]}),
              std::max({corners[0][a], corners[1][a], corners[2][a]})};
  }
  return box;
}

Facets::Facets(const Mesh& mesh) : facets_(facets_of(mesh)), index_(bounds_of_each(facets_)) {}

bool Facets::meet(const Box& box) const {
  thread_local std::vector<int> near;
  index_.find(box, near);
  const RealVector middle = middle_of(box);
  const RealVector half = RealVector(box[0].width(), box[1].width(), box[2].width()) / 2;
  return std::any_of(near.begin(), near.end(), [&](int n) { return facet_meets(facets_[n], middle, half); });
}

void Facets::cross(const RayBundle& rays, std::vector<Crossing>& crossings) const {
  const Axis along = rays.along;
  const auto [u, v] = axes_across(along);
  Box column = kNowhere;
  column[along] = moved(rays.span, -rays.shift[along]);
  for (const double p : rays.across[0]) column[u] = hull(column[u], moved({p, p}, -rays.shift[u]));
  for (const double q : rays.across[1]) column[v] = hull(column[v], moved({q, q}, -rays.shift[v]));
  thread_local std::vector<int> near;
  index_.find(column, near);

  crossings.clear();
  for (const int n : near) {
    const Facet& facet = facets_[n];
    const Box box = facet.bounds();
    const auto& [first, second, third] = facet.corners;
    for (int i = 0; i < std::ssize(rays.across[0]); ++i) {
      const double p = rays.across[0][i] - rays.shift[u];
      if (p < box[u].low || p > box[u].high) continue;
      for (int j = 0; j < std::ssize(rays.across[1]); ++j) {
        const double q = rays.across[1][j] - rays.shift[v];
        if (q < box[v].low || q > box[v].high) continue;
        const SeenCorner a{first[u] - p, first[v] - q};
        const SeenCorner b{second[u] - p, second[v] - q};
        const SeenCorner c{third[u] - p, third[v] - q};
        const int count = count_crossing(a, b, c);
        if (count == 0) continue;
        const double position =
            std::clamp(position_on(facet, along, a, b, c), box[along].low, box[along].high);
        if (position >= column[along].low && position <= column[along].high)
          crossings.push_back({{i, j}, position + rays.shift[along], n, count});
      }
    }
  }
  std::sort(crossings.begin(), crossings.end(), [](const Crossing& a, const Crossing& b) {
    return std::tie(a.ray[0], a.ray[1], a.position, a.facet) <
           std::tie(b.ray[0], b.ray[1], b.position, b.facet);
  });
}

}  // namespace afdfd
