#include "grid/cut_cell.hpp"

#include <algorithm>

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

class RayCaster {
 public:
  RayCaster(const Box& cell, const std::vector<Body>& bodies, const std::vector<int>& layers, int parts)
      : cell_(cell), bodies_(bodies), layers_(layers), parts_(parts), longest_(layers.size()) {}

  CutCell measure() {
    std::vector<Tally> tallies;
    double squareness = 0;
    for (const Axis along : kAxes) {
      if (!is_thick(along)) continue;
      tallies.push_back(cast_along(along));
      squareness += tallies.back().squareness;
    }
    CutCell result;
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
  std::vector<RayOffset> offsets(Axis axis) const {
    const Interval span = cell_[axis];
    if (!is_thick(axis)) return {{span.low, 1}};
    std::vector<double> ends{span.low, span.high};
    int rays = 1;
    for (std::size_t layer = 1; layer < layers_.size(); ++layer) {
      const Interval bounds = body(layer).bounds()[axis];
      for (const double end : {bounds.low, bounds.high}) ends.push_back(std::clamp(end, span.low, span.high));
      if (body(layer).object->shape->curves_along(axis)) {
        rays = std::max(rays, (curves_in_space(body(layer)) ? kRaysInSpace : kRaysInPlane) / parts_);
      }
    }
    std::sort(ends.begin(), ends.end());
    std::vector<RayOffset> result;
    for (std::size_t n = 1; n < ends.size(); ++n) {
      const double width = ends[n] - ends[n - 1];
      if (width <= kSliver * span.width()) continue;
      for (int ray = 0; ray < rays; ++ray) {
        result.push_back({ends[n - 1] + width * (ray + 0.5) / rays, width / span.width() / rays});
      }
    }
    return result;
  }

  bool curves_in_space(const Body& body) const {
    return std::all_of(kAxes.begin(), kAxes.end(),
                       [&](Axis a) { return is_thick(a) && body.object->shape->curves_along(a); });
  }

  Tally cast_along(Axis along) {
    Tally tally{std::vector<double>(layers_.size()), std::vector<RealVector>(layers_.size())};
    const auto [u, v] = axes_across(along);
    const std::vector<RayOffset> along_v = offsets(v);
    for (const RayOffset& p : offsets(u)) {
      for (const RayOffset& q : along_v) {
        RealVector through;
        through[u] = p.position;
        through[v] = q.position;
        trace(along, through);
        count(along, through, p.weight * q.weight, tally);
      }
    }
    return tally;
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
        const ComplexVector normal = to_complex(within_cell(entry.normal));
        const double area = weight / width * std::abs(normal[along].real());
        tally.squareness += area;
        if (!previous->is_perfect_conductor && !material->is_perfect_conductor) {
          curved_ = curved_ || std::abs(normal[along].real()) < 1 - 1e-12;
          normals_ += area * Tensor::outer(normal, normal);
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
  std::vector<Entry> ray_;
  /// For each layer, the longest piece of a ray within it.
  std::vector<Piece> longest_;
  Tensor normals_;
  bool curved_ = false;
};

}  // namespace

CutCell measure_cut_cell(const Box& cell, const std::vector<Body>& bodies, const std::vector<int>& layers,
                         int parts) {
  return RayCaster(cell, bodies, layers, parts).measure();
}

}  // namespace afdfd
