#include "model/flat_faces.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace afdfd {
namespace {

using Corners = std::array<int, 3>;

/// The edges that no other triangle runs along the opposite way.
std::multiset<std::pair<int, int>> outline_of(const std::vector<Corners>& triangles) {
  std::multiset<std::pair<int, int>> edges;
  for (const Corners& corners : triangles) {
    for (const int n : {0, 1, 2}) {
      const int next = corners[(n + 1) % 3];
      const auto opposite = edges.find({next, corners[n]});
      if (opposite != edges.end()) {
        edges.erase(opposite);
      } else {
        edges.emplace(corners[n], next);
      }
    }
  }
  return edges;
}

/// As many edges leave each vertex as reach it, so every walk comes back to its start.
void cover_outline(std::multiset<std::pair<int, int>> edges, Mesh& mesh) {
  while (!edges.empty()) {
    std::vector<int> loop{edges.begin()->first};
    do {
      loop.push_back(edges.extract(edges.lower_bound({loop.back(), 0})).value().second);
    } while (loop.back() != loop.front());
    loop.pop_back();
    cover_loop(loop, mesh);
  }
}

}  // namespace

void cover_loop(std::span<const int> loop, Mesh& mesh) {
  if (loop.size() < 3) return;
  const std::size_t middle = loop.size() / 2;
  mesh.triangles.push_back({loop.front(), loop[middle], loop.back()});
  cover_loop(loop.first(middle + 1), mesh);
  cover_loop(loop.subspan(middle), mesh);
}

void remesh_flat_faces(Mesh& mesh) {
  constexpr std::size_t kManyTriangles = 200;
  std::map<std::pair<Axis, double>, std::vector<Corners>> faces;
  std::erase_if(mesh.triangles, [&](const Corners& corners) {
    const Box box =
        Facet(mesh.vertices[corners[0]], mesh.vertices[corners[1]], mesh.vertices[corners[2]]).bounds();
    const auto* normal =
        std::find_if(kAxes.begin(), kAxes.end(), [&](Axis a) { return box[a].width() == 0; });
    if (normal != kAxes.end()) faces[{*normal, box[*normal].low}].push_back(corners);
    return normal != kAxes.end();
  });
  for (const auto& [plane, triangles] : faces) {
    if (triangles.size() > kManyTriangles) {
      cover_outline(outline_of(triangles), mesh);
    } else {
      mesh.triangles.insert(mesh.triangles.end(), triangles.begin(), triangles.end());
    }
  }
}

}  // namespace afdfd
