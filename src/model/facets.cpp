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

/// The sign of a × b, for a ray that is moved by `lean` times (ε, ε²).
int side_of_edge(const SeenCorner& a, const SeenCorner& b, int lean) {
  const double p = a.u * b.v;
  const double q = a.v * b.u;
  int side = sign_of_difference(p, q);
  if (side == 0) side = sign_of_difference(std::fma(a.u, b.v, -p), std::fma(a.v, b.u, -q));
  if (side != 0) return side;
  return lean * (a.v != b.v ? sign_of_difference(a.v, b.v) : sign_of_difference(b.u, a.u));
}

/// A triangle that looks anticlockwise faces along the ray, which therefore leaves through it.
int count_crossing(const SeenCorner& a, const SeenCorner& b, const SeenCorner& c) {
  // Rounding may make two products equal, but cannot reverse their order.
  const std::array rough{sign_of_difference(a.u * b.v, a.v * b.u), sign_of_difference(b.u * c.v, b.v * c.u),
                         sign_of_difference(c.u * a.v, c.v * a.u)};
  if (rough[0] * rough[1] * rough[2] != 0) return -kWholeCrossing * ((rough[0] + rough[1] + rough[2]) / 3);
  int count = 0;
  for (const int lean : {1, -1})
    count -= (side_of_edge(a, b, lean) + side_of_edge(b, c, lean) + side_of_edge(c, a, lean)) / 3;
  return count;
}

/// The first and the end of those ascending positions that lie in a span. It counts, since branches would
/// cost more.
std::array<int, 2> places_within(const std::vector<double>& positions, const Interval& span) {
  std::array<int, 2> places{};
  for (const double position : positions) {
    places[0] += static_cast<int>(position < span.low);
    places[1] += static_cast<int>(position <= span.high);
  }
  return places;
}

Interval span_of(const Facet& facet, Axis a) {
  const auto& [p, q, r] = facet.corners;
  return {std::min(p[a], std::min(q[a], r[a])), std::max(p[a], std::max(q[a], r[a]))};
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

Box Facet::bounds() const { return {span_of(*this, 0), span_of(*this, 1), span_of(*this, 2)}; }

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
  thread_local std::array<std::vector<double>, 2> across;
  Box column;
  column[along] = moved(rays.span, -rays.shift[along]);
  for (const int n : {0, 1}) {
    const Axis a = axes_across(along)[n];
    across[n].assign(rays.across[n].begin(), rays.across[n].end());
    for (double& position : across[n]) position -= rays.shift[a];
    column[a] = {across[n].front(), across[n].back()};
  }
  thread_local std::vector<int> near;
  index_.find(column, near);

  crossings.clear();
  const auto& [ps, qs] = across;
  for (const int n : near) {
    const Facet& facet = facets_[n];
    const auto& [first, second, third] = facet.corners;
    const auto [first_i, end_i] = places_within(ps, span_of(facet, u));
    const auto [first_j, end_j] = places_within(qs, span_of(facet, v));
    for (int i = first_i; i < (first_j < end_j ? end_i : 0); ++i) {
      for (int j = first_j; j < end_j; ++j) {
        const SeenCorner a{first[u] - ps[i], first[v] - qs[j]};
        const SeenCorner b{second[u] - ps[i], second[v] - qs[j]};
        const SeenCorner c{third[u] - ps[i], third[v] - qs[j]};
        const int count = count_crossing(a, b, c);
        if (count == 0) continue;
        const Interval span = span_of(facet, along);
        const double position = std::clamp(position_on(facet, along, a, b, c), span.low, span.high);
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
