#include "input/closed_mesh.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

#include "input/shells.hpp"

namespace afdfd {
namespace {

/// Corners this close, as a share of the largest coordinate, are one if that closes a seam. It is a few times
/// the rounding of a file.
constexpr double kSeamWidth = 1e-6;

struct HalfEdge {
  /// In ascending order.
  std::pair<int, int> ends;
  int solid;
  int triangle;
  int side;
  bool ascends;
};

class Joiner {
 public:
  explicit Joiner(const std::vector<LooseTriangle>& loose) : loose_(loose), origin_(loose.size()) {
    std::iota(origin_.begin(), origin_.end(), 0);
  }

  JoinedMesh join() {
    merge_equal_corners();
    pair_edges();
    if (!unpaired_.empty()) close_seams();
    if (!unpaired_.empty()) drop_stray_lines();
    JoinedMesh result;
    if (unpaired_.empty()) {
      const Shells shells = orient_shells(mesh_, neighbours_);
      if (shells.twist) unpaired_.emplace_back(*shells.twist, 2);
      if (shells.doubtful_cavity) result.doubtful_cavity = origin_[*shells.doubtful_cavity];
    }
    for (const auto& [edge, uses] : unpaired_) {
      const auto [from, to] = ends_of(edge);
      result.bad_edges.push_back({origin_[edge[0]], {mesh_.vertices[from], mesh_.vertices[to]}, uses});
    }
    result.mesh = std::move(mesh_);
    return result;
  }

 private:
  std::array<int, 2> ends_of(const TriangleSide& edge) const {
    return {mesh_.triangles[edge[0]][edge[1]], mesh_.triangles[edge[0]][(edge[1] + 1) % 3]};
  }

  void merge_equal_corners() {
    std::vector<std::tuple<double, double, double, int>> corners;
    corners.reserve(3 * loose_.size());
    for (const LooseTriangle& triangle : loose_) {
      for (const RealVector& p : triangle.corners)
        corners.emplace_back(p[0], p[1], p[2], static_cast<int>(corners.size()));
    }
    std::sort(corners.begin(), corners.end());
    mesh_.triangles.resize(loose_.size());
    for (const auto& [x, y, z, n] : corners) {
      if (mesh_.vertices.empty() || length(mesh_.vertices.back() - RealVector(x, y, z)) > 0)
        mesh_.vertices.emplace_back(x, y, z);
      mesh_.triangles[n / 3][n % 3] = static_cast<int>(mesh_.vertices.size()) - 1;
    }
  }

  /// Leaves out the triangles that have one corner twice.
  void drop_collapsed() {
    std::size_t kept = 0;
    for (std::size_t n = 0; n < origin_.size(); ++n) {
      const auto [a, b, c] = mesh_.triangles[n];
      if (a == b || b == c || c == a) continue;
      mesh_.triangles[kept] = {a, b, c};
      origin_[kept++] = origin_[n];
    }
    mesh_.triangles.resize(kept);
    origin_.resize(kept);
  }

  /// Solids that touch are each paired on their own.
  void pair_edges() {
    drop_collapsed();
    std::vector<HalfEdge> edges;
    edges.reserve(3 * origin_.size());
    for (int n = 0; n < std::ssize(origin_); ++n) {
      for (const int side : {0, 1, 2}) {
        const auto [from, to] = ends_of({n, side});
        edges.push_back(
            {{std::min(from, to), std::max(from, to)}, loose_[origin_[n]].solid, n, side, from < to});
      }
    }
    std::sort(edges.begin(), edges.end(), [](const HalfEdge& p, const HalfEdge& q) {
      return std::tie(p.ends, p.triangle) < std::tie(q.ends, q.triangle);
    });
    neighbours_.assign(origin_.size(), {});
    unpaired_.clear();
    for (auto first = edges.begin(); first != edges.end();) {
      const auto last =
          std::find_if(first, edges.end(), [&](const HalfEdge& e) { return e.ends != first->ends; });
      const auto uses = static_cast<int>(last - first);
      while (first != last) {
        const auto next =
            uses == 2 ? last
                      : std::find_if(first, last, [&](const HalfEdge& e) { return e.solid != first->solid; });
        if (next - first == 2) {
          for (const int n : {0, 1})
            neighbours_[first[n].triangle][first[n].side] = {first[1 - n].triangle,
                                                             first[0].ascends != first[1].ascends};
        } else {
          for (auto edge = first; edge != next; ++edge)
            unpaired_.push_back({{edge->triangle, edge->side}, uses});
        }
        first = next;
      }
    }
    std::sort(unpaired_.begin(), unpaired_.end());
  }

  /// A program that works out one corner in two ways may round it in two ways.
  void close_seams() {
    double largest = 0;
    for (const RealVector& p : mesh_.vertices)
      largest = std::max({largest, std::abs(p[0]), std::abs(p[1]), std::abs(p[2])});
    std::vector<int> open;
    for (const auto& [edge, uses] : unpaired_) {
      for (const int end : ends_of(edge)) open.push_back(end);
    }
    std::sort(open.begin(), open.end());
    open.erase(std::unique(open.begin(), open.end()), open.end());
    std::vector<Box> boxes(open.size());
    for (std::size_t n = 0; n < open.size(); ++n)
      boxes[n] = cube_around(mesh_.vertices[open[n]], kSeamWidth * largest / 2);
    const BoxIndex index(boxes);
    std::vector<int> merged(mesh_.vertices.size());
    std::iota(merged.begin(), merged.end(), 0);
    std::vector<int> near;
    for (std::size_t n = 0; n < open.size(); ++n) {
      index.find(boxes[n], near);
      merged[open[n]] = merged[open[*std::min_element(near.begin(), near.end())]];
    }
    for (std::array<int, 3>& triangle : mesh_.triangles) {
      for (int& corner : triangle) corner = merged[corner];
    }
    pair_edges();
  }

  /// A triangle with no area may close a seam, but otherwise it is litter.
  void drop_stray_lines() {
    for (const auto& [edge, uses] : unpaired_) {
      auto& [a, b, c] = mesh_.triangles[edge[0]];
      if (Facet(mesh_.vertices[a], mesh_.vertices[b], mesh_.vertices[c]).area == 0) a = b;
    }
    pair_edges();
  }

  const std::vector<LooseTriangle>& loose_;
  Mesh mesh_;
  /// For each triangle of the mesh, its place among the loose ones.
  std::vector<int> origin_;
  std::vector<std::array<Neighbour, 3>> neighbours_;
  /// Each with the number of triangles that have it.
  std::vector<std::pair<TriangleSide, int>> unpaired_;
};

}  // namespace

JoinedMesh join_triangles(const std::vector<LooseTriangle>& loose) { return Joiner(loose).join(); }

}  // namespace afdfd
