#include "grid/curved_metals.hpp"

#include <algorithm>

#include "grid/metal_probe.hpp"

namespace afdfd {
namespace {

/// In cells. A vertex any nearer to a metal would link two points of its surface by a path so short that it
/// resonates. The value is no round number, so that no likely scene has a vertex right at it.
constexpr double kJoiningDistance = 0.2913;
/// In cells. No vertex is joined in a narrower gap, which it would short.
constexpr double kNarrowGap = 0.893;
/// The widths of metal edges, in cells. Narrower ones would resonate too.
constexpr Interval kMetalWidths{0.5, 3};
constexpr double kShortestOpening = 0.02;
/// An opening and metal in series resonate where ε is minus the ratio of their lengths.
constexpr double kMostMetalPerOpening = 2.5;

bool face_each_other(const MetalCrossing& p, const MetalCrossing& q) {
  return dot(p.normal, q.normal) < -0.1;
}

CellPoint cell_point(const GridPoint& vertex) {
  return {static_cast<double>(vertex[0]), static_cast<double>(vertex[1]), static_cast<double>(vertex[2])};
}

GridPoint next_vertex(GridPoint vertex, Axis axis, int by) {
  vertex[axis] += by;
  return vertex;
}

/// Fits the edges of one field.
class EdgeFitter {
 public:
  EdgeFitter(const YeeGrid& grid, const std::vector<Body>& bodies, const MetalProbe& probe, Field field,
             double longest_edge)
      : grid_(grid), bodies_(bodies), probe_(probe), field_(field), longest_edge_(longest_edge) {}

  std::map<Index, FittedEdge> fit() {
    // An edge may be near a curve by an end that lies beyond the grid.
    GridPoint low{};
    GridPoint high = (field_ == kElectric ? grid_.nodes() : grid_.cells()).size;
    for (const Axis a : kAxes) {
      if (field_ == kElectric || grid_[a].has_bloch_phase()) continue;
      --low[a];
      ++high[a];
    }
    search(low, high, all_layers(bodies_));
    return std::move(edges_);
  }

 private:
  Layers layers_around(const GridPoint& first, const GridPoint& end, double margin, const Layers& all) const {
    const RealVector more{margin, margin, margin};
    Layers layers;
    find_layers(grid_, bodies_,
                probe_.box(cell_point(first) - more, cell_point(end) - RealVector{1, 1, 1} + more), all,
                layers);
    return layers;
  }

  /// In 3D an edge of the grid may lie along one of the metal, where a mean would resonate as on a curve.
  bool may_have_corner(const Body& body) const {
    const auto ends_along = [&](Axis a) {
      const Interval range = grid_.whole()[a].range();
      return body.bounds()[a].low > range.low || body.bounds()[a].high < range.high;
    };
    return grid_.dimensions() == 3 && std::count_if(kAxes.begin(), kAxes.end(), ends_along) > 1;
  }

  bool may_curve(const Layers& layers) const {
    return probe_.is_mixed(layers) && std::any_of(layers.begin() + 1, layers.end(), [&](int body) {
             return may_have_corner(bodies_[body]) || std::any_of(kAxes.begin(), kAxes.end(), [&](Axis a) {
                      return !grid_[a].is_uniform() && bodies_[body].curves_along(a);
                    });
           });
  }

  /// Halves a block of vertices until it holds no curved metal or one vertex.
  void search(const GridPoint& first, const GridPoint& end, const Layers& around) {
    constexpr double kFarthestLook = 2.1;
    const Layers layers = layers_around(first, end, kFarthestLook, around);
    if (!may_curve(layers_around(first, end, 1, layers))) return;
    const Axis a = *std::max_element(kAxes.begin(), kAxes.end(),
                                     [&](Axis i, Axis j) { return end[i] - first[i] < end[j] - first[j]; });
    if (const int half = (end[a] - first[a]) / 2; half > 0) {
      search(first, next_vertex(end, a, first[a] + half - end[a]), layers);
      search(next_vertex(first, a, half), end, layers);
    } else if (probe_.is_near_curve(layers, cell_point(first))) {
      layers_ = layers;
      for (const Axis along : kAxes) {
        fit_edge(next_vertex(first, along, -1), along);
        fit_edge(first, along);
      }
    }
  }

  /// If so, the field along this axis is tangential everywhere, and the plain mean is exact.
  bool is_extruded(Axis axis) const {
    const Interval range = grid_.whole()[axis].range();
    const double slack = grid_[axis].tolerance();
    return std::all_of(layers_.begin(), layers_.end(), [&](int body) {
      const Interval bounds = bodies_[body].bounds()[axis];
      return !bodies_[body].curves_along(axis) && bounds.low < range.low + slack &&
             bounds.high > range.high - slack;
    });
  }

  void fit_edge(const GridPoint& start, Axis along) {
    if (!probe_.varies_along(along, start[along] + 0.5) || is_extruded(along)) return;
    Sample sample{field_, along, next_vertex(start, along, field_ == kElectric ? 0 : 1)};
    const Lattice& lattice = grid_.component(field_, along);
    for (const Axis a : kAxes) {
      int& n = sample.point[a];
      if (grid_[a].is_periodic()) n = grid_[a].image(lattice.place[a], n, 0).index;
      if (n < 0 || n >= lattice.size[a]) return;
    }
    const Index index = grid_.index(sample);
    if (edges_.contains(index)) return;

    const MetalLine line = probe_.line(layers_, cell_point(start), along, {-1, 2});
    const std::array joined{is_joined(start), is_joined(next_vertex(start, along, 1))};
    const std::optional<double> gap = joined[0] && joined[1] ? gap_in(line) : opening_of(line, joined);
    const CellPoint middle = cell_point(start) + 0.5 * unit_vector(along);
    FittedEdge edge;
    double metal_length = 0;
    if (gap) {
      const double open = std::clamp(*gap, kShortestOpening, longest_edge_);
      metal_length = open < 1 - 1e-6 ? std::min(1 - open, kMostMetalPerOpening * open) : 0;
      edge.kind = metal_length > 0 ? FittedEdge::Kind::crossing : FittedEdge::Kind::open;
      edge.weight = 1 / (open + metal_length);
    } else {
      edge.kind = FittedEdge::Kind::metal;
      edge.weight = width_of(start, along);
    }
    // One that only leaves the surface keeps its value, but must not couple as the metal beside it does.
    if (edge.weight == 1 && joined[0] == joined[1] && !probe_.is_mixed(layers_within(middle, 0.5))) return;
    if (add_strands(edge, middle, metal_length * edge.weight)) edges_.emplace(index, std::move(edge));
  }

  bool is_joined(const GridPoint& vertex) {
    const auto [entry, is_new] = joined_.try_emplace(vertex, false);
    if (is_new) entry->second = is_in_or_beside_metal(cell_point(vertex));
    return entry->second;
  }

  bool is_in_or_beside_metal(const CellPoint& point) const {
    // With each surface in sight, the distance to its tangent plane.
    std::vector<std::pair<MetalCrossing, double>> seen;
    for (const Axis a : kAxes) {
      if (!probe_.varies_along(a, point[a])) continue;
      const MetalLine line = probe_.line(layers_, point, a, {-0.99, 0.99});
      if (line.is_metal_at(0)) return true;
      for (const MetalCrossing& crossing : line.crossings) {
        const double distance = std::abs(crossing.offset * crossing.normal[a]);
        if (distance < 1e-6) return true;
        if (crossing.enters == (crossing.offset > 0)) seen.emplace_back(crossing, distance);
      }
    }
    bool is_near = false;
    for (const auto& [crossing, distance] : seen) {
      is_near = is_near || distance < kJoiningDistance;
      for (const auto& [other, beyond] : seen) {
        if (face_each_other(crossing, other) && distance + beyond < kNarrowGap) return false;
      }
    }
    return is_near;
  }

  /// The length of a gap that an edge between joined vertices spans. It may also just graze a hollow.
  static std::optional<double> gap_in(const MetalLine& line) {
    for (std::size_t n = 1; n < line.crossings.size(); ++n) {
      const Interval gap{line.crossings[n - 1].offset, line.crossings[n].offset};
      if (line.crossings[n].enters && std::abs(gap.centre() - 0.5) < 0.5 + 1e-6 &&
          face_each_other(line.crossings[n - 1], line.crossings[n]))
        return gap.width();
    }
    return std::nullopt;
  }

  /// A joined vertex stands for the surface, so from there the edge runs on to the metal.
  static double opening_of(const MetalLine& line, const std::array<bool, 2>& joined) {
    Interval way{0, 1};
    for (const Interval& opening : line.openings()) {
      if (joined[0] && opening.low < 0 && opening.high > 0) way.low = opening.low;
      if (joined[1] && opening.low < 1 && opening.high > 1) way.high = opening.high;
    }
    return line.open_length(way);
  }

  /// Where no metal edge lies beside it, an edge reaches to the surface. The lines along either axis across
  /// it would count all of the metal, so each counts as squarely as it meets the surface.
  double width_of(const GridPoint& start, Axis along) {
    const CellPoint middle = cell_point(start) + 0.5 * unit_vector(along);
    double width = 1;
    int flat_faces = 0;
    for (const Axis across : axes_across(along)) {
      if (!probe_.varies_along(across, middle[across])) continue;
      for (const Side side : kSides) {
        const int sign = side_within_walls(start, across, side) == 0 ? -1 : 1;
        const GridPoint beside = next_vertex(start, across, sign);
        if (is_joined(beside) && is_joined(next_vertex(beside, along, 1))) continue;
        const std::optional<MetalCrossing> surface =
            way_out(probe_.line(layers_, middle, across, {-1.49, 1.49}), sign);
        if (!surface) continue;
        const RealVector& n = surface->normal;
        flat_faces += std::abs(n[across]) > 1 - 1e-12 ? 1 : 0;
        width +=
            (sign * surface->offset - 0.5) * n[across] * n[across] / std::max(1 - n[along] * n[along], 1e-12);
      }
    }
    // Along a sharp edge, anything narrower than a cell resonates with the singular field beside it.
    return std::clamp(width, flat_faces > 1 ? 1 : kMetalWidths.low, kMetalWidths.high);
  }

  /// Beyond a wall lies the mirror image of the other side.
  Side side_within_walls(const GridPoint& vertex, Axis axis, Side side) const {
    const GridAxis& whole = grid_.whole()[axis];
    return field_ == kElectric && whole.is_wall(side) && vertex[axis] == whole.end_node(side) ? 1 - side
                                                                                              : side;
  }

  /// The nearest place where a line leaves the metal in one direction. From outside, that may lie behind.
  static std::optional<MetalCrossing> way_out(const MetalLine& line, int sign) {
    std::optional<MetalCrossing> nearest;
    for (const MetalCrossing& crossing : line.crossings) {
      if (crossing.enters == (sign > 0) || (line.is_metal_at(0) && sign * crossing.offset < -1e-6)) continue;
      if (!nearest || std::abs(crossing.offset) < std::abs(nearest->offset)) nearest = crossing;
    }
    return nearest;
  }

  Box box_around(const CellPoint& point, double reach) const {
    const RealVector more{reach, reach, reach};
    return probe_.box(point - more, point + more);
  }

  Layers layers_within(const CellPoint& point, double reach) const {
    Layers layers;
    find_layers(grid_, bodies_, box_around(point, reach), layers_, layers);
    return layers;
  }

  /// The metals, or the other media, in an edge's own volume or else near it. The largest comes first.
  std::vector<Share> media_near(const CellPoint& middle, bool metals) const {
    std::vector<Share> media;
    for (const double reach : {0.5, 1.0, 1.5}) {
      const Box box = box_around(middle, reach);
      const Layers layers = layers_within(middle, reach);
      const auto is_wanted = [&](int body) {
        return probe_.is_metal(body) == metals && !bodies_[body].material->is_perfect_conductor;
      };
      Layers wanted;
      std::copy_if(layers.begin(), layers.end(), std::back_inserter(wanted), is_wanted);
      if (wanted.empty()) continue;
      if (wanted.size() == 1 && !bodies_[wanted[0]].material->varies_with_position)
        return {{wanted[0], 1, centre_of(box)}};
      media = measure_cut_cell(box, bodies_, layers).shares;
      std::erase_if(media, [&](const Share& share) { return !is_wanted(share.body); });
      if (!media.empty()) break;
    }
    double total = 0;
    for (const Share& share : media) total += share.fraction;
    for (Share& share : media) share.fraction /= total;
    std::stable_sort(media.begin(), media.end(),
                     [](const Share& p, const Share& q) { return p.fraction > q.fraction + 1e-9; });
    return media;
  }

  /// False if the two sides of the surface are not both there.
  bool add_strands(FittedEdge& edge, const CellPoint& middle, double metal_fraction) const {
    const std::vector<Share> metals = media_near(middle, true);
    const std::vector<Share> hosts = media_near(middle, false);
    if (metals.empty() || hosts.empty()) return false;
    edge.metal = metals.front();
    edge.host = hosts.front();
    const auto add = [&](const std::vector<Share>& media, double weight) {
      for (const auto& [body, fraction, centroid] : media)
        edge.strands.push_back({weight * fraction, {{body, 1, centroid}}});
    };
    if (edge.kind == FittedEdge::Kind::open) {
      add(hosts, edge.weight);
    } else if (edge.kind == FittedEdge::Kind::metal) {
      add(metals, edge.weight);
      if (edge.weight < 1 - 1e-6) add(hosts, 1 - edge.weight);
    } else {
      for (const Share& host : hosts) {
        for (const Share& metal : metals) {
          edge.strands.push_back({edge.weight * host.fraction * metal.fraction,
                                  {{host.body, 1 - metal_fraction, host.centroid},
                                   {metal.body, metal_fraction, metal.centroid}}});
        }
      }
    }
    return true;
  }

  const YeeGrid& grid_;
  const std::vector<Body>& bodies_;
  const MetalProbe& probe_;
  Field field_;
  double longest_edge_;
  /// Around the vertex in hand.
  Layers layers_;
  std::map<GridPoint, bool> joined_;
  std::map<Index, FittedEdge> edges_;
};

}  // namespace

CurvedMetals::CurvedMetals(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies,
                           double longest_edge) {
  for (const Field field : kFields) {
    const MetalProbe probe(grid, bodies, find_metals(scene, bodies, field), field);
    if (!probe.is_mixed(all_layers(bodies))) continue;
    edges_[field] = EdgeFitter(grid, bodies, probe, field, longest_edge).fit();
    for (const auto& [index, edge] : edges_[field]) {
      if (edge.kind != FittedEdge::Kind::open || edge.weight > 1 - 1e-6) continue;
      for (const Strand& strand : edge.strands)
        least_weights_[field][strand.media[0].body] = 1 / longest_edge;
    }
  }
}

const FittedEdge* CurvedMetals::find(Field field, Index edge) const {
  const auto found = edges_[field].find(edge);
  return found != edges_[field].end() ? &found->second : nullptr;
}

double CurvedMetals::least_weight(Field field, int body) const {
  const auto found = least_weights_[field].find(body);
  return found != least_weights_[field].end() ? found->second : 1;
}

}  // namespace afdfd
