#include "grid/conductors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/parallel.hpp"
#include "grid/check_grid.hpp"
#include "grid/filling.hpp"
#include "grid/length_scales.hpp"

namespace afdfd {
namespace {

/// Smaller openings would only spoil the conditioning.
constexpr double kLeastOpening = 1e-3;
/// A disc narrower than √2 cells can miss every node.
constexpr double kThinRoundCells = 1.5;

/// Positions along an axis at which to look for a conductor, and the node that each stands for.
struct Probes {
  std::vector<Interval> extents;
  std::vector<int> owner;

  /// In order.
  void add(const Interval& extent, int index) {
    const auto later = std::partition_point(extents.begin(), extents.end(),
                                            [&](const Interval& other) { return other.low <= extent.low; });
    owner.insert(owner.begin() + (later - extents.begin()), index);
    extents.insert(later, extent);
  }
};

/// For each axis, those of its nodes and those of its cells.
using ProbeRows = std::array<std::array<Probes, 2>, 3>;
/// For each axis, the middles of thin conductors, each with its nearest node.
using ThinProbes = std::array<std::set<std::pair<double, int>>, 3>;
using ThinProbesByObject = std::map<const Object*, ThinProbes>;

Probes cell_probes(const GridAxis& axis) {
  Probes probes;
  for (int n = 0; n < axis.count(kMid); ++n) probes.add(axis.extent(kMid, n), n);
  return probes;
}

/// A conductor too thin to be sure of holding a grid line is seen from the nearest one.
void add_thin_conductor(const Scene& scene, const Feature& feature, const GridAxis& axis, Axis a,
                        ThinProbesByObject& thin, Warnings& warnings) {
  const Interval bounds = feature.span;
  const bool round = feature.kind == Feature::Kind::round;

  const double centre = bounds.centre();
  if (bounds.width() >= (round ? kThinRoundCells : 1) * axis.width(axis.cell_at(centre))) return;
  if (centre < axis.range().low - axis.tolerance() || centre > axis.range().high + axis.tolerance()) return;

  const auto nearest = static_cast<int>(std::floor(axis.fractional_index(kNode, centre) + 0.5));
  thin[feature.object][a].emplace(centre, axis.image(kNode, nearest, 0).index);
  const double line = axis.position(kNode, nearest);
  if (round || std::abs(line - centre) > bounds.width() / 2 + axis.tolerance()) {
    const std::string where = feature.object->where.text();
    warnings.add(
        "thin " + where,
        fmt::format("{}: the grid cannot resolve this conductor, and puts it on the grid line {} = {}", where,
                    axis_name(a), scene.notation.length_text(line)));
  }
}

/// Looks to both sides of each grid line, so that what lies in a conductor's surface counts as closed.
Probes node_probes(const GridAxis& axis) {
  if (axis.is_uniform()) return cell_probes(axis);
  Probes probes;
  for (int n = 0; n < axis.count(kNode); ++n) {
    for (const double offset : {-axis.tolerance(), axis.tolerance()}) {
      const double position = axis.position(kNode, n) + offset;
      const bool behind_wall = offset < 0 ? n == 0 && axis.is_wall(0) : n == axis.cells() && axis.is_wall(1);
      if (!behind_wall) probes.add({position, position}, n);
    }
  }
  return probes;
}

void find_thin_conductors(const Scene& scene, const GridAxis& axis, Axis a, const std::vector<Body>& bodies,
                          ThinProbesByObject& thin, Warnings& warnings) {
  for (const Feature& feature : LengthScales(scene, bodies, a).features(kThinRoundCells * axis.step())) {
    if (feature.is_conductor &&
        (feature.kind == Feature::Kind::layer || feature.kind == Feature::Kind::round))
      add_thin_conductor(scene, feature, axis, a, thin, warnings);
  }
  // Sheets have no thickness to be found by, and a thin box may be mostly covered.
  for (const Body& body : bodies) {
    const Interval bounds = body.bounds()[a];
    if (body.material->is_perfect_conductor && !body.curves_along(a) && bounds.width() < axis.step())
      add_thin_conductor(scene, {Feature::Kind::layer, bounds, bounds, body.object, true}, axis, a, thin,
                         warnings);
  }
}

void add_thin_probes(ProbeRows& rows, const ThinProbes& thin) {
  for (const Axis a : kAxes) {
    for (const auto& [position, node] : thin[a]) rows[a][kNode].add({position, position}, node);
  }
}

/// Those within a cell of a body.
ProbeRows probes_around(const Body& body, const ProbeRows& rows, const YeeGrid& grid) {
  ProbeRows near;
  for (const Axis a : kAxes) {
    const Interval bounds = body.bounds()[a];
    for (const Place place : {kNode, kMid}) {
      const auto& [extents, owner] = rows[a][place];
      for (std::size_t n = 0; n < extents.size(); ++n) {
        if (intersection(extents[n], bounds).width() >= -grid[a].step())
          near[a][place].add(extents[n], owner[n]);
      }
    }
  }
  return near;
}

double conductor_fraction(const Filling& filling, Index box, const std::vector<Body>& bodies) {
  const CutCell* cut = filling.cut(box);
  if (cut == nullptr) return bodies[filling.body(box)].material->is_perfect_conductor ? 1 : 0;
  double fraction = 0;
  for (const Share& share : cut->shares) {
    if (bodies[share.body].material->is_perfect_conductor) fraction += share.fraction;
  }
  return fraction;
}

/// Narrows the openings of one component of a field to what the probes see.
void close_at_probes(const YeeGrid& grid, const std::vector<Body>& bodies, const ProbeRows& rows,
                     const Lattice& lattice, std::vector<double>& openings) {
  const auto along = [&](Axis a) -> const Probes& { return rows[a][lattice.place[a]]; };
  const Filling filling(grid, bodies, {along(0).extents, along(1).extents, along(2).extents});
  filling.lattice().for_each([&](const GridPoint& p, Index box) {
    double& open =
        openings[lattice.index({along(0).owner[p[0]], along(1).owner[p[1]], along(2).owner[p[2]]})];
    open = std::min(open, 1 - conductor_fraction(filling, box, bodies));
    if (open < kLeastOpening) open = 0;
  });
}

/// Probes right across the grid would multiply, so each of very many thin conductors is probed only around
/// itself.
void close_around_each(const YeeGrid& grid, const std::vector<Body>& bodies, const ProbeRows& rows,
                       const ThinProbesByObject& thin, std::array<std::vector<double>, 2>& openings) {
  const BodyIndex index(bodies);
  for (const Body& body : bodies) {
    if (!thin.contains(body.object)) continue;
    ProbeRows own = probes_around(body, rows, grid);
    add_thin_probes(own, thin.at(body.object));
    Box reach = body.bounds();
    for (const Axis a : kAxes)
      reach[a] = {reach[a].low - 2 * grid[a].step(), reach[a].high + 2 * grid[a].step()};
    std::vector<Body> near;
    for (const int number : index.near(reach)) near.push_back(bodies[number]);
    for (const Field field : kFields) {
      for (const Axis a : kAxes) close_at_probes(grid, near, own, grid.component(field, a), openings[field]);
    }
  }
}

}  // namespace

Conductors::Conductors(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies,
                       Warnings& warnings) {
  if (std::none_of(bodies.begin(), bodies.end(),
                   [](const Body& b) { return b.material->is_perfect_conductor; }))
    return;

  ProbeRows rows;
  ThinProbesByObject thin;
  Warnings moved;
  for (const Axis a : kAxes) {
    rows[a] = {node_probes(grid[a]), cell_probes(grid[a])};
    if (!grid[a].is_uniform()) find_thin_conductors(scene, grid[a], a, bodies, thin, moved);
  }
  add_first_few(moved, warnings);
  ThinProbes all;
  for (const auto& [object, probes] : thin) {
    for (const Axis a : kAxes) all[a].insert(probes[a].begin(), probes[a].end());
  }
  const bool are_few = std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
    return std::ssize(all[a]) <= 2 * Index{grid[a].whole().count(kNode)};
  });
  if (are_few) add_thin_probes(rows, all);

  for (const Field field : kFields) open_[field].assign(grid.size(field), 1);
  parallel_for(std::ssize(kFields) * std::ssize(kAxes), [&](Index task) {
    const Field field = kFields[task / 3];
    close_at_probes(grid, bodies, rows, grid.component(field, kAxes[task % 3]), open_[field]);
  });
  if (!are_few) close_around_each(grid, bodies, rows, thin, open_);
  surface_.resize(grid.size(kMagnetic));
  for (const Axis normal : kAxes) reconcile_faces(grid, normal);
}

/// A face is open exactly if one of its edges is.
void Conductors::reconcile_faces(const YeeGrid& grid, Axis normal) {
  // The largest opening among the edges along `edge_axis` that lie beside a point along `across`.
  const auto widest_edge = [&](Axis edge_axis, GridPoint p, Axis across) {
    const Lattice edges = grid.component(kElectric, edge_axis);
    double widest = 0;
    for (const int node : {p[across], p[across] + 1}) {
      p[across] = grid[across].image(kNode, node, 0).index;
      widest = std::max(widest, open_[kElectric][edges.index(p)]);
    }
    return widest;
  };
  const Axis u = axes_across(normal)[0];
  const Axis v = axes_across(normal)[1];
  grid.component(kMagnetic, normal).for_each([&](const GridPoint& p, Index face) {
    double& open = open_[kMagnetic][face];
    if (open == 1) return;
    open = widest_edge(u, p, v) + widest_edge(v, p, u) > 0 ? std::max(open, kLeastOpening) : 0;
    if (open > 0) return;
    int open_sides = 0;
    for (const Tap& side : grid[normal].neighbours(kNode, p[normal], 0)) {
      GridPoint beside = p;
      beside[normal] = side.index;
      if (widest_edge(normal, beside, u) > 0) ++open_sides;
    }
    surface_[face] = open_sides == 1;
  });
}

}  // namespace afdfd
