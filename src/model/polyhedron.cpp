#include "model/polyhedron.hpp"

#include <algorithm>
#include <map>

#include "core/constants.hpp"
#include "model/thin_parts.hpp"

namespace afdfd {
namespace {

/// Lengths under this share of the largest coordinate are round-off.
constexpr double kMeshRoundOff = 1e-13;

/// Makes coordinates equal that differ only by round-off, so that a face which is meant to be normal to an
/// axis is so. Returns the bounds.
Box align_coordinates(std::vector<RealVector>& vertices) {
  Box bounds;
  std::vector<std::pair<double, int>> order(vertices.size());
  for (const Axis a : kAxes) {
    for (int n = 0; n < std::ssize(vertices); ++n) order[n] = {vertices[n][a], n};
    std::sort(order.begin(), order.end());
    const double slack = kMeshRoundOff * std::max(-order.front().first, order.back().first);
    double shared = order.front().first;
    for (const auto& [coordinate, n] : order) {
      if (coordinate - shared > slack) shared = coordinate;
      vertices[n][a] = shared;
    }
    bounds[a] = {order.front().first, shared};
  }
  return bounds;
}

class Polyhedron final : public Solid {
 public:
  Polyhedron(const Mesh& mesh, const Box& extent, const PolyhedronTraits& traits)
      : facets_(mesh), extent_(extent), bounds_(extent), rounding_(traits.rounding), thin_(extent) {
    for (const Axis a : kAxes) {
      if (traits.endless[a] != 0) bounds_[a] = kWholeAxis;
      find_faces(a);
    }
    find_thin_parts();
  }

  Box bounds() const override { return bounds_; }
  bool curves_along(Axis axis) const override { return slopes_[axis] || has_steps_[axis]; }
  bool slopes_along(Axis axis) const override { return slopes_[axis]; }
  std::vector<double> inner_faces(Axis normal) const override { return large_faces_[normal]; }
  double thinnest() const override { return thin_.thinnest(); }
  std::vector<Plate> plates(Axis normal) const override { return thin_.plates(normal); }
  double rounding() const override { return rounding_; }

  void add_faces(Axis normal, Interval within, std::vector<double>& faces) const override {
    const std::vector<double>& all = faces_[normal];
    faces.insert(faces.end(), std::lower_bound(all.begin(), all.end(), within.low),
                 std::upper_bound(all.begin(), all.end(), within.high));
  }

  Overlap overlap(const Box& given) const override {
    Box box = given;
    if (is_beyond_bounds(box)) return Overlap::outside;
    if (!is_finite(box) || (!is_point(box) && facets_.meet(box))) return Overlap::cut;
    const RealVector point = middle_of(box);
    thread_local std::vector<RayChord> found;
    found.clear();
    cast({0, {point[0], point[0]}, {std::span(&point[1], 1), std::span(&point[2], 1)}}, found);
    const auto holds = [&](const RayChord& one) {
      return one.chord.span.low < point[0] && point[0] < one.chord.span.high;
    };
    return std::any_of(found.begin(), found.end(), holds) ? Overlap::inside : Overlap::outside;
  }

  /// To know what is inside, the rays need be followed out of the mesh only at its nearer end.
  void cast(const RayBundle& rays, std::vector<RayChord>& found) const override {
    const Interval extent = moved(extent_[rays.along], rays.shift[rays.along]);
    const double slack = kMeshRoundOff * std::max(std::abs(extent.low), std::abs(extent.high));
    const bool from_low = rays.span.high - extent.low <= extent.high - rays.span.low;
    RayBundle longer = rays;
    longer.span =
        from_low ? Interval{-kInfinity, rays.span.high + slack} : Interval{rays.span.low - slack, kInfinity};
    thread_local std::vector<Crossing> crossings;
    facets_.cross(longer, crossings);
    for (auto first = crossings.begin(); first != crossings.end();) {
      const auto last = std::find_if(first, crossings.end(), [&](const Crossing& next) {
        return next.ray[0] != first->ray[0] || next.ray[1] != first->ray[1];
      });
      add_chords({first, last}, rays.along, from_low, slack, found);
      first = last;
    }
  }

  bool is_same(const Shape& other) const override {
    const auto* like = dynamic_cast<const Polyhedron*>(&other);
    return like == this ||
           (like != nullptr && like->bounds_ == bounds_ && like->facets_.all() == facets_.all());
  }

 private:
  /// From one ray's crossings. Those within `slack` of each other are one, so solids that touch are joined.
  void add_chords(std::span<const Crossing> crossings, Axis along, bool from_low, double slack,
                  std::vector<RayChord>& found) const {
    int depth = 0;
    for (const Crossing& crossing : crossings) depth -= from_low ? 0 : crossing.count;
    const RayChord endless{crossings.front().ray,
                           {kWholeAxis, {-1.0 * unit_vector(along), unit_vector(along)}}};
    if (depth >= kWholeCrossing) found.push_back(endless);
    for (auto crossing = crossings.begin(); crossing != crossings.end();) {
      const bool was_inside = depth >= kWholeCrossing;
      const double position = crossing->position;
      RealVector normal;  // on an edge, the mean of those that meet there
      for (; crossing != crossings.end() && crossing->position <= position + slack; ++crossing) {
        depth += crossing->count;
        normal = normal + std::abs(crossing->count) * facets_.all()[crossing->facet].normal;
      }
      if (was_inside == (depth >= kWholeCrossing)) continue;
      if (!was_inside) found.push_back(endless);
      Chord& chord = found.back().chord;
      (was_inside ? chord.span.high : chord.span.low) = position;
      if (normal[along] != 0) chord.normal[was_inside ? 1 : 0] = normal / std::sqrt(dot(normal, normal));
    }
  }

  void find_faces(Axis a) {
    // A smaller face is taken for a facet of a curve.
    constexpr double kLeastShareOfArea = 0.002;
    std::map<double, double> areas;
    double total = 0;
    for (const Facet& facet : facets_.all()) {
      total += facet.area;
      if (facet.normal[a] == 0) continue;
      const Interval span = facet.bounds()[a];
      if (span.width() == 0) areas[span.low] += facet.area;
      slopes_[a] = slopes_[a] || span.width() > 0;
    }
    for (const auto& [position, area] : areas) {
      faces_[a].push_back(position);
      has_steps_[a] = has_steps_[a] || (position > extent_[a].low && position < extent_[a].high);
    }
    for (const auto& [position, area] : areas) {
      if (curves_along(a) && area > kLeastShareOfArea * total) large_faces_[a].push_back(position);
    }
  }

  /// Along a line through each facet, or through a fair sample of them.
  void find_thin_parts() {
    constexpr std::size_t kMostLines = 2000;
    const std::vector<Facet>& all = facets_.all();
    for (std::size_t n = 0; n < std::min(all.size(), kMostLines); ++n) {
      const double share = std::fmod(static_cast<double>(n) * std::numbers::phi, 1);
      const Facet& facet =
          all[all.size() <= kMostLines ? n : std::llround(share * static_cast<double>(all.size() - 1))];
      const Axis along = *std::max_element(kAxes.begin(), kAxes.end(), [&](Axis a, Axis b) {
        return std::abs(facet.normal[a]) < std::abs(facet.normal[b]);
      });
      thin_.add(along, chords(along, facet.centre()));
    }
  }

  Facets facets_;
  /// Of the triangles.
  Box extent_;
  Box bounds_;
  double rounding_;
  ThinParts thin_;
  std::array<bool, 3> slopes_{};
  std::array<bool, 3> has_steps_{};
  /// Both in ascending order.
  std::array<std::vector<double>, 3> faces_;
  std::array<std::vector<double>, 3> large_faces_;
};

}  // namespace

SolidPointer make_polyhedron(Mesh mesh, const PolyhedronTraits& traits) {
  const Box extent = align_coordinates(mesh.vertices);
  return std::make_shared<Polyhedron>(mesh, extent, traits);
}

}  // namespace afdfd
