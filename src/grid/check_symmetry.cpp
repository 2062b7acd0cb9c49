#include "grid/check_symmetry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/memory.hpp"
#include "grid/body_index.hpp"
#include "model/mirror_mismatch.hpp"
#include "model/mirror_plane.hpp"
#include "model/solid.hpp"

namespace afdfd {
namespace {

/// A piece is probed at no simple fraction of it, where a formula might be singular or a ray just touch a
/// curve. Each axis has its own, so that no ray lies in a diagonal face.
constexpr std::array kProbedShares{0.4472, 0.4359, 0.4583};
/// With more, the pieces between their bounds are too many to visit.
constexpr std::size_t kManyMirroredBodies = 300;
/// Along an axis, in one, two and three dimensions. On a finer grid, a formula is probed in only some cells.
constexpr std::array kMostProbedCells{1'000'000, 4000, 400};

/// A grid that cannot fit in memory is about to be refused, and that should not take long.
int most_probed_cells(const YeeGrid& grid) {
  constexpr double kBytesOfFoldedCell = 3;  // an eighth of six fields in single precision
  const int most = kMostProbedCells[grid.dimensions() - 1];
  return kBytesOfFoldedCell * grid.cell_count() > memory_limit_bytes() ? most / 8 : most;
}

/// A coordinate at which to compare the two sides.
struct Stop {
  double position = 0;
  /// In the plane of a sheet, only conductors count.
  bool is_on_sheet = false;
};

/// The part of a line that one body holds.
struct BodySpan {
  Interval span;
  const Body* body = nullptr;
};
using BodySpans = std::vector<BodySpan>;

/// Casts rays across the mirror plane, through every piece between the bodies' bounds and through every cell.
/// Along a ray, surfaces are compared exactly.
class MirrorCheck {
 public:
  MirrorCheck(const MirrorPlane& plane, const YeeGrid& grid)
      : plane_(plane),
        grid_(grid),
        bodies_(place_bodies(plane.scene, 1e-6 * half_ranges(plane.scene.domain))) {}

  void run() { bodies_.size() > kManyMirroredBodies ? check_each_body() : check_each_piece(); }

 private:
  void check_each_piece() {
    const auto [u, v] = axes_across(plane_.axis);
    BodySpans all;
    for (const Body& body : bodies_) all.push_back({body.bounds()[u], &body});
    RealVector through;
    for (const Stop& p : stops_along(u, all)) {
      through[u] = p.position;
      BodySpans in_slice;
      for (const BodySpan& one : all) {
        if (holds(one.span, p.position, u)) in_slice.push_back({one.body->bounds()[v], one.body});
      }
      for (const Stop& q : stops_along(v, in_slice)) {
        through[v] = q.position;
        check_ray(through, in_slice, p.is_on_sheet || q.is_on_sheet);
      }
    }
  }

  /// Casts rays through each body, near its middle and its corners, and through every cell.
  void check_each_body() {
    constexpr std::array<std::array<double, 2>, 5> kShares{
        {{0.4472, 0.4359}, {0.0723, 0.0837}, {0.0723, 0.9271}, {0.9163, 0.0837}, {0.9163, 0.9271}}};
    const Axis u = axes_across(plane_.axis)[0];
    const Axis v = axes_across(plane_.axis)[1];
    const BodyIndex index(bodies_);
    const auto check_at = [&](double p, double q, bool is_on_sheet) {
      RealVector through;
      through[u] = p;
      through[v] = q;
      Box line = cube_around(through, slack(u) + slack(v));
      line[plane_.axis] = kWholeAxis;
      BodySpans in_slice;
      for (const int number : index.near(line)) {
        const Box bounds = bodies_[number].bounds();
        if (holds(bounds[u], p, u)) in_slice.push_back({bounds[v], &bodies_[number]});
      }
      check_ray(through, in_slice, is_on_sheet);
    };
    for (const Body& body : bodies_) {
      const Box bounds = body.bounds();
      const auto in_range = [&](Axis a) {
        return grid_[a].is_uniform() ? Interval{} : intersection(bounds[a], visited(a));
      };
      const Interval p = in_range(u);
      const Interval q = in_range(v);
      if (p.width() < 0 || q.width() < 0) continue;
      for (const auto& [s, t] : kShares)
        check_at(std::lerp(p.low, p.high, s), std::lerp(q.low, q.high, t),
                 is_sheet(bounds[u], u) || is_sheet(bounds[v], v));
    }
    const std::vector<Stop> stops = stops_along(v, {}, true);
    for (const Stop& p : stops_along(u, {}, true)) {
      for (const Stop& q : stops) check_at(p.position, q.position, false);
    }
  }

  double slack(Axis a) const { return position_slack(plane_.scene.domain, a); }

  bool is_sheet(const Interval& span, Axis a) const { return span.width() <= slack(a); }

  bool holds(const Interval& span, double position, Axis a) const {
    if (is_sheet(span, a)) return std::abs(position - span.low) <= slack(a);
    return position > span.low + slack(a) / 4 && position < span.high - slack(a) / 4;
  }

  /// The half beyond this plane, or beyond one that has passed already, need not be visited.
  Interval visited(Axis a) const {
    const Interval range = grid_[a].range();
    return a <= plane_.axis && plane_.scene.domain[a]->mirror ? Interval{range.low, range.centre()} : range;
  }

  /// One in each piece that the spans' ends part, and one on each sheet. Where that might not show all, there
  /// is one in each cell too.
  std::vector<Stop> stops_along(Axis a, const BodySpans& spans, bool needs_cells = false) const {
    if (grid_[a].is_uniform()) return {{}};
    const Interval range = visited(a);
    std::vector<Stop> stops;
    std::vector<double> ends{range.low, range.high};
    const auto add = [&](double end, bool is_of_sheet) {
      if (a == plane_.axis) end = std::min(end, plane_.image(end));
      if (end < range.low - slack(a) || end > range.high + slack(a)) return;
      ends.push_back(end);
      if (is_of_sheet) stops.push_back({end, true});
    };
    for (const auto& [span, body] : spans) {
      for (const double end : {span.low, span.high}) add(end, is_sheet(span, a));
      const bool is_round = a != plane_.axis && body->curves_along(a);
      // A round body reaches its other bounds only in its middle.
      for (const double share : {0.4999, 0.5001}) {
        if (is_round && std::isfinite(span.width())) add(std::lerp(span.low, span.high, share), false);
      }
      for (const double face : is_round ? body->object->shape->inner_faces(a) : std::vector<double>{})
        add(face + body->shift[a], false);
      needs_cells = needs_cells || is_round || body->material->varies_with_position;
    }
    if (needs_cells) {
      const int stride = 1 + (grid_[a].end_node(1) - grid_[a].end_node(0)) / most_probed_;
      for (int n = grid_[a].end_node(0); grid_[a].position(kNode, n) < range.high; n += stride)
        ends.push_back(grid_[a].position(kNode, n));
    }
    std::sort(ends.begin(), ends.end());
    for (std::size_t n = 1; n < ends.size(); ++n) {
      if (ends[n] - ends[n - 1] > 2 * slack(a))
        stops.push_back({std::lerp(ends[n - 1], ends[n], kProbedShares[a])});
    }
    return stops;
  }

  void check_ray(RealVector point, const BodySpans& in_slice, bool is_on_sheet) {
    const Axis v = axes_across(plane_.axis)[1];
    BodySpans ray{in_slice.front()};
    for (const auto& [bounds, body] : in_slice) {
      if (body->object == nullptr || !holds(bounds, point[v], v)) continue;
      for (const Chord& chord : body->chords(plane_.axis, point)) ray.push_back({chord.span, body});
    }
    const auto top_at = [&](double position) -> const Body& {
      return *std::find_if(ray.rbegin(), ray.rend(), [&](const BodySpan& one) {
                return holds(one.span, position, plane_.axis);
              })->body;
    };
    for (const Stop& stop : stops_along(plane_.axis, ray)) {
      point[plane_.axis] = stop.position;
      const Body& here = top_at(stop.position);
      const Body& there = top_at(plane_.image(stop.position));
      if (here.material != there.material && (is_blurred(here, point) || is_blurred(there, point))) continue;
      if (here.material->is_perfect_conductor != there.material->is_perfect_conductor)
        refuse_shapes(here, there, point, "");
      if (!here.material->is_perfect_conductor && !is_on_sheet && !stop.is_on_sheet)
        compare_tensors(here, there, point);
    }
  }

  /// Whether a point or its image lies in a body's surface, as nearly as its file can say.
  bool is_blurred(const Body& body, const RealVector& point) const {
    const Solid* solid = body.object != nullptr ? as_solid(*body.object->shape) : nullptr;
    if (solid == nullptr || solid->rounding() == 0) return false;
    const auto is_near = [&](const RealVector& p) {
      return body.overlap(cube_around(p, 10 * solid->rounding())) == Overlap::cut;
    };
    return is_near(point) || is_near(plane_.image(point));
  }

  void compare_tensors(const Body& here, const Body& there, const RealVector& point) {
    const bool varies = here.material->varies_with_position || there.material->varies_with_position;
    if (!varies && !matched_.emplace(here.material, there.material).second) return;
    const std::optional<MirrorMismatch> mismatch =
        find_mismatch(here.material->at(point - here.shift),
                      there.material->at(plane_.image(point) - there.shift), plane_.axis);
    if (!mismatch) return;
    if (here.material == there.material) refuse_material(*here.material, *mismatch, point);
    refuse_shapes(here, there, point, fmt::format(", and their '{}' does not match", mismatch->key));
  }

  /// Blames the body that lies on top.
  [[noreturn]] void refuse_shapes(const Body& here, const Body& there, const RealVector& point,
                                  const std::string& detail) const {
    const bool is_here = &here > &there;
    const auto [upper, lower] = is_here ? std::pair(&here, &there) : std::pair(&there, &here);
    const RealVector place = is_here ? point : plane_.image(point);
    const Notation& notation = plane_.scene.notation;
    plane_.refuse(upper->object->where, "the geometry",
                  fmt::format("this object has '{}' at {}, but '{}' lies at its image {}{}",
                              upper->material->name, notation.point_text(place), lower->material->name,
                              notation.point_text(plane_.image(place)), detail));
  }

  [[noreturn]] void refuse_material(const Material& material, const MirrorMismatch& mismatch,
                                    const RealVector& point) const {
    const auto [key, row, column] = mismatch;
    const std::string subject = fmt::format("material '{}'", material.name);
    const std::string element =
        fmt::format("element {}{} of its '{}'", axis_name(row), axis_name(column), key);
    if (!material.varies_with_position) {
      plane_.refuse(material.where, subject,
                    fmt::format("{} is not zero, and a mirror reverses it, so {} must be a principal axis "
                                "and the axis of any gyrotropy",
                                element, axis_name(plane_.axis)));
    }
    const bool is_odd = (row == plane_.axis) != (column == plane_.axis);
    const Notation& notation = plane_.scene.notation;
    plane_.refuse(
        material.where, subject,
        fmt::format("{} must be {} at {} and {}, and is not", element, is_odd ? "opposite" : "equal",
                    notation.point_text(point), notation.point_text(plane_.image(point))));
  }

  const MirrorPlane& plane_;
  const YeeGrid& grid_;
  const std::vector<Body> bodies_;
  const int most_probed_ = most_probed_cells(grid_);
  /// Pairs of constant materials that have been compared.
  std::set<std::pair<const Material*, const Material*>> matched_;
};

}  // namespace

void check_symmetry(const Scene& scene, const YeeGrid& grid) {
  for (const MirrorPlane& plane : mirror_planes(scene)) {
    const DomainAxis& axis = *scene.domain[plane.axis];
    if (axis.boundary[0] != axis.boundary[1])
      plane.refuse(axis.mirror->where, "the domain", "its two sides have different boundaries");
    MirrorCheck(plane, grid).run();
  }
}

}  // namespace afdfd
