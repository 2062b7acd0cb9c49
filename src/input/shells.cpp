#include "input/shells.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace afdfd {
namespace {

/// One connected surface.
struct Shell {
  std::vector<int> triangles;
  /// Of most of its triangles, as they were given.
  bool faced_outwards = true;
};

void turn_over(Mesh& mesh, int triangle) {
  std::swap(mesh.triangles[triangle][1], mesh.triangles[triangle][2]);
}

/// `is_flipped` says which triangles face the other way than the shell's first.
void turn_outwards(Mesh& mesh, Shell& shell, const std::vector<bool>& is_flipped) {
  const RealVector apex = mesh.vertices[mesh.triangles[shell.triangles.front()][0]];
  double volume = 0;
  for (const int n : shell.triangles) {
    const auto [a, b, c] = mesh.triangles[n];
    volume += (is_flipped[n] ? -1 : 1) *
              dot(mesh.vertices[a] - apex, cross(mesh.vertices[b] - apex, mesh.vertices[c] - apex));
  }
  std::size_t turned = 0;
  for (const int n : shell.triangles) {
    if (is_flipped[n] == (volume < 0)) continue;
    turn_over(mesh, n);
    ++turned;
  }
  shell.faced_outwards = 2 * turned <= shell.triangles.size();
}

/// The other shells that hold a point.
std::vector<int> shells_around(const RealVector& point, const Facets& facets,
                               const std::vector<int>& shell_of, int own) {
  thread_local std::vector<Crossing> crossings;
  facets.cross({0, {kWholeAxis.low, point[0]}, {std::span(&point[1], 1), std::span(&point[2], 1)}},
               crossings);
  std::map<int, int> depths;
  for (const Crossing& crossing : crossings) depths[shell_of[crossing.facet]] += crossing.count;
  std::vector<int> around;
  for (const auto& [shell, depth] : depths) {
    if (shell != own && depth > 0) around.push_back(shell);
  }
  return around;
}

/// The other shells that hold all of one. It is tried just beneath each corner and each facet, since it may
/// touch another.
std::vector<int> shells_holding(const Shell& shell, const Mesh& mesh, const Facets& facets,
                                const std::vector<int>& shell_of, std::vector<int>& last_tried_by) {
  const int own = shell_of[shell.triangles.front()];
  std::optional<std::vector<int>> holders;
  for (const int n : shell.triangles) {
    const Facet& facet = facets.all()[n];
    if (facet.area == 0) continue;
    const auto attempt = [&](const RealVector& point) {
      const std::vector<int> around =
          shells_around(point - 1e-6 * std::sqrt(facet.area) * facet.normal, facets, shell_of, own);
      if (!holders) holders = around;
      std::erase_if(*holders,
                    [&](int other) { return !std::binary_search(around.begin(), around.end(), other); });
    };
    attempt(facet.centre());
    for (const int corner : mesh.triangles[n]) {
      if (std::exchange(last_tried_by[corner], own) != own)
        attempt(0.999 * mesh.vertices[corner] + 0.001 * facet.centre());
    }
    if (holders->empty()) break;
  }
  return holders.value_or(std::vector<int>{});
}

/// All must face outwards. Returns a doubtful one.
std::optional<int> turn_cavities_inwards(Mesh& mesh, const std::vector<Shell>& shells,
                                         const std::vector<int>& shell_of) {
  const Facets facets(mesh);
  std::vector<int> last_tried_by(mesh.vertices.size(), -1);
  std::vector<std::vector<int>> holders;
  holders.reserve(shells.size());
  for (const Shell& shell : shells)
    holders.push_back(shells_holding(shell, mesh, facets, shell_of, last_tried_by));

  std::optional<int> doubtful;
  for (int own = 0; own < std::ssize(shells); ++own) {
    // Two that hold each other are copies.
    const auto is_copy = [&](int other) {
      return std::binary_search(holders[other].begin(), holders[other].end(), own);
    };
    const auto depth =
        std::ssize(holders[own]) - std::count_if(holders[own].begin(), holders[own].end(), is_copy);
    if (depth % 2 == 0) continue;
    for (const int n : shells[own].triangles) turn_over(mesh, n);
    if (!doubtful && depth == 1 && shells[own].faced_outwards == shells[holders[own].front()].faced_outwards)
      doubtful = shells[own].triangles.front();
  }
  return doubtful;
}

}  // namespace

Shells orient_shells(Mesh& mesh, const std::vector<std::array<Neighbour, 3>>& neighbours) {
  std::vector<Shell> shells;
  std::vector<int> shell_of(mesh.triangles.size(), -1);
  std::vector<bool> is_flipped(mesh.triangles.size());
  for (int seed = 0; seed < std::ssize(shell_of); ++seed) {
    if (shell_of[seed] >= 0) continue;
    shell_of[seed] = static_cast<int>(shells.size());
    std::vector<int>& members = shells.emplace_back(Shell{{seed}}).triangles;
    for (std::size_t visited = 0; visited < members.size(); ++visited) {
      const int n = members[visited];
      for (const int side : {0, 1, 2}) {
        const auto [next, agrees] = neighbours[n][side];
        if (shell_of[next] < 0) {
          shell_of[next] = shell_of[seed];
          is_flipped[next] = is_flipped[n] == agrees;
          members.push_back(next);
        }
        if (is_flipped[next] != (is_flipped[n] == agrees)) return {TriangleSide{n, side}, std::nullopt};
      }
    }
    turn_outwards(mesh, shells.back(), is_flipped);
  }
  return {std::nullopt, shells.size() > 1 ? turn_cavities_inwards(mesh, shells, shell_of) : std::nullopt};
}

}  // namespace afdfd
