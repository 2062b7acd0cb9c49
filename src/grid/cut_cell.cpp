#include "grid/cut_cell.hpp"

#include <algorithm>
#include <span>

namespace afdfd {
namespace {

/// Rays across each axis along which a surface curves. A ray is exact along its own length.
constexpr int kRaysInPlane = 24;
constexpr int kRaysInSpace = 6;
/// A sliver of less than this share of a cell is round-off.
constexpr double kSliver = 1e-8;

/// Where a ray enters a layer.
struct Entry {
  double position;
  std::size_t layer;
  RealVector normal;
};

struct Piece {
  double length = 0;
  RealVector middle;
};

struct RayOffset {
  double position;
  double weight;
};

/// What the rays along one axis have seen.
struct Tally {
  std::vector<double> fraction;
  std::vector<RealVector> moment;
  /// ∫ n² dS for the normal's component along the rays: how squarely they meet the surfaces.
  double squareness = 0;
};

/// Kept from cell to cell, since allocating it would take longer than the rays do.
struct Workspace {
  std::array<Tally, 3> tallies;
  std::array<std::vector<RayOffset>, 3> offsets;
  std::vector<double> ends;
  std::vector<Entry> ray;
  std::vector<Piece> longest;
};

class RayCaster {
 public:
  RayCaster(const Box& cell, const std::vector<Body>& bodies, const std::vector<int>& layers, int parts,
            Workspace& workspace)
      : cell_(cell),
        bodies_(bodies),
        layers_(layers),
        parts_(parts),
        work_(workspace),
        ray_(workspace.ray),
        longest_(workspace.longest) {
    longest_.assign(layers.size(), {});
  }

  CutCell measure() {
    for (const Axis a : kAxes) place_rays(a);
    std::size_t count = 0;
    double squareness = 0;
    for (const Axis along : kAxes) {
      if (!is_thick(along)) continue;
      cast_along(along, work_.tallies[count]);
      squareness += work_.tallies[count++].squareness;
    }
    const std::span tallies(work_.tallies.data(), count);
    CutCell result;
    result.shares.reserve(layers_.size());
    for (std::size_t layer = 0; layer < layers_.size(); ++layer) {
      Share share{layers_[layer], 0, {}};
      for (const Tally& tally : tallies) {
        const double trust =
            squareness > 0 ? tally.squareness / squareness : 1 / static_cast<double>(tallies.size());
        share.fraction += trust * tally.fraction[layer];
        share.centroid = share.centroid + trust * tally.moment[layer];
      }
      if (share.fraction > 0)
        result.shares.push_back(
            {share.body, share.fraction, point_within(layer, share.centroid / share.fraction)});
    }
    const double area = (normals_(0, 0) + normals_(1, 1) + normals_(2, 2)).real();
    if (area > 0) result.normals = (1 / area * normals_).without_round_off();
    result.curved = curved_;
    return result;
  }

 private:
  const Body& body(std::size_t layer) const { return bodies_[layers_[layer]]; }
  bool is_thick(Axis axis) const { return cell_[axis].width() > 0; }

  /// The centroid of a sliver around a convex body lies inside that body, where a formula may not hold.
  RealVector point_within(std::size_t layer, const RealVector& centroid) const {
    if (!body(layer).material->varies_with_position) return centroid;
    bool shows = body(layer).contains(centroid);
    for (std::size_t above = layer + 1; above < layers_.size(); ++above)
      shows = shows && !body(above).contains(centroid);
    return shows ? centroid : longest_[layer].middle;
  }

  /// The midpoint rule, on pieces that end at the bodies' flat faces.
  void place_rays(Axis axis) {
    const Interval span = cell_[axis];
    std::vector<RayOffset>& result = work_.offsets[axis];
    result.assign(is_thick(axis) ? 0 : 1, {span.low, 1});
    if (!is_thick(axis)) return;
    std::vector<double>& ends = work_.ends = {span.low, span.high};
    int rays = 1;
    for (std::size_t layer = 1; layer < layers_.size(); ++layer) {
      const Interval bounds = body(layer).bounds()[axis];
      for (const double end : {bounds.low, bounds.high}) ends.push_back(std::clamp(end, span.low, span.high));
      if (body(layer).object->shape->curves_along(axis)) {
        rays = std::max(rays, (curves_in_space(body(layer)) ? kRaysInSpace : kRaysInPlane) / parts_);
      }
    }
    std::sort(ends.begin(), ends.end());
    for (std::size_t n = 1; n < ends.size(); ++n) {
      const double width = ends[n] - ends[n - 1];
      if (width <= kSliver * span.width()) continue;
      for (int ray = 0; ray < rays; ++ray) {
        result.push_back({ends[n - 1] + width * (ray + 0.5) / rays, width / span.width() / rays});
      }
    }
  }

  bool curves_in_space(const Body& body) const {
    return std::all_of(kAxes.begin(), kAxes.end(),
                       [&](Axis a) { return is_thick(a) && body.object->shape->curves_along(a); });
  }

  void cast_along(Axis along, Tally& tally) {
    tally.fraction.assign(layers_.size(), 0);
    tally.moment.assign(layers_.size(), {});
    tally.squareness = 0;
    const auto [u, v] = axes_across(along);
    for (const RayOffset& p : work_.offsets[u]) {
      for (const RayOffset& q : work_.offsets[v]) {
        RealVector through;
        through[u] = p.position;
        through[v] = q.position;
        trace(along, through);
        count(along, through, p.weight * q.weight, tally);
      }
    }
  }

  /// Paints each body's chords over those beneath.
  void trace(Axis along, const RealVector& through) {
    const Interval span = cell_[along];
    ray_.assign(1, {span.low, 0, {}});
    for (std::size_t layer = 1; layer < layers_.size(); ++layer) {
      for (const Chord& chord : body(layer).chords(along, through)) {
        const double low = std::max(chord.span.low, span.low);
        const double high = std::min(chord.span.high, span.high);
        if (low >= high) continue;
        const auto first =
            std::find_if(ray_.begin(), ray_.end(), [&](const Entry& e) { return e.position >= low; });
        const auto last = std::find_if(first, ray_.end(), [&](const Entry& e) { return e.position > high; });
        const std::size_t beyond = std::prev(last)->layer;
        ray_.insert(ray_.erase(first, last),
                    {{low, layer, chord.normal[0]}, {high, beyond, chord.normal[1]}});
      }
    }
    ray_.push_back({span.high, 0, {}});
  }

  void count(Axis along, RealVector point, double weight, Tally& tally) {
    const double width = cell_[along].width();
    const Material* previous = nullptr;
    for (std::size_t n = 0; n + 1 < ray_.size(); ++n) {
      const Entry& entry = ray_[n];
      const Interval piece{entry.position, ray_[n + 1].position};
      if (piece.width() <= kSliver * width) continue;
      point[along] = piece.centre();
      const double fraction = weight * piece.width() / width;
      if (piece.width() > longest_[entry.layer].length) longest_[entry.layer] = {piece.width(), point};
      tally.fraction[entry.layer] += fraction;
      tally.moment[entry.layer] = tally.moment[entry.layer] + fraction * point;

      const Material* material = body(entry.layer).material;
      if (previous != nullptr && previous != material) {
        const RealVector normal = within_cell(entry.normal);
        const double area = weight / width * std::abs(normal[along]);
        tally.squareness += area;
        if (!previous->is_perfect_conductor && !material->is_perfect_conductor) {
          curved_ = curved_ || std::abs(normal[along]) < 1 - 1e-12;
          for (const Axis i : kAxes) {
            for (const Axis j : kAxes) normals_(i, j) += area * (normal[i] * normal[j]);
          }
        }
      }
      previous = material;
    }
  }

  /// A flat cell stands for its extrusion, whose normals lie in its plane.
  RealVector within_cell(RealVector normal) const {
    for (const Axis a : kAxes) {
      if (!is_thick(a)) normal[a] = 0;
    }
    return normal / std::sqrt(dot(normal, normal));
  }

  const Box& cell_;
  const std::vector<Body>& bodies_;
  const std::vector<int>& layers_;
  int parts_;
  Workspace& work_;
  std::vector<Entry>& ray_;
  /// For each layer, the longest piece of a ray within it.
  std::vector<Piece>& longest_;
  Tensor normals_;
  bool curved_ = false;
};

}  // namespace

CutCell measure_cut_cell(const Box& cell, const std::vector<Body>& bodies, const std::vector<int>& layers,
                         int parts) {
  thread_local Workspace workspace;
  return RayCaster(cell, bodies, layers, parts, workspace).measure();
}

}  // namespace afdfd
