#include "input/solid_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/degrees.hpp"
#include "input/condition.hpp"
#include "input/data_file.hpp"
#include "input/data_limits.hpp"
#include "input/stl_file.hpp"
#include "model/convex.hpp"
#include "model/polyhedron.hpp"
#include "model/prism.hpp"
#include "model/solid_views.hpp"

namespace afdfd {
namespace {

Tensor read_rotation(const Value& value, Scope& scope) {
  Tensor rotation = Tensor::identity();
  read_turns(value, [&](Axis axis, const Value& angle) {
    rotation = Tensor::rotation(axis, scope.real(angle, Quantity::angle)) * rotation;
  });
  return rotation;
}

/// It may be zero or infinite.
double read_extent(const Value& value, Scope& scope) {
  const double extent = scope.bound(value);
  if (extent < 0) value.fail(fmt::format("'{}' cannot be negative", value.key()));
  return extent;
}

void require_within_reach(double metres, const Value& value) {
  if (!(metres <= kFarthestCorner))
    value.fail(
        fmt::format("'{}' puts a corner more than {:g} m from the origin", value.key(), kFarthestCorner));
}

/// Its middle. Along an axis with only one end, that end.
RealVector turning_point_of(const Box& box) {
  RealVector middle;
  for (const Axis a : kAxes) {
    const auto [low, high] = box[a];
    if (std::isfinite(low)) middle[a] = std::isfinite(high) ? box[a].centre() : low;
    if (std::isfinite(high) && !std::isfinite(low)) middle[a] = high;
  }
  return middle;
}

/// A corner that repeats the one before it, or closes the polygon, is left out.
Polygon read_polygon(const Record& record, Scope& scope) {
  const Value list = record["vertices"];
  Polygon polygon;
  std::vector<std::pair<std::size_t, Value>> given;
  const std::vector<Value> items = list.items();
  if (items.size() > kMostPolygonVertices)
    list.fail(fmt::format("a prism has at most {} 'vertices'; use a mesh", kMostPolygonVertices));
  std::vector<RealVector> points;
  Box bounds = kNowhere;
  read_each(items, [&](const Value& item) {
    points.push_back(scope.real_vector(item, Quantity::length));
    require_within_reach(length(points.back()), item);
    bounds = hull(bounds, cube_around(points.back(), 0));
  });
  const double slack = 1e-11 * std::max({bounds[0].width(), bounds[1].width(), bounds[2].width()});
  for (std::size_t n = 0; n < points.size(); ++n) {
    if (length(points[n] - points[(n + 1) % points.size()]) <= slack) continue;
    polygon.corners.push_back(points[n]);
    given.emplace_back(n + 1, items[n]);
  }
  if (polygon.corners.size() < 3) list.fail("a prism needs at least three different 'vertices'");

  polygon.normal = record.find("axis") ? static_cast<Axis>(record["axis"].choice(kAxisKeys))
                                       : *std::min_element(kAxes.rbegin(), kAxes.rend(), [&](Axis a, Axis b) {
                                           return bounds[a].width() < bounds[b].width();
                                         });
  if (bounds[polygon.normal].width() > slack) {
    list.fail(fmt::format(
        "'vertices' are the corners of the base, so all must have the same {}; use 'rotate' to tilt it",
        record.find("axis") ? kAxisKeys[polygon.normal] : "x, y or z"));
  }
  for (RealVector& corner : polygon.corners) corner[polygon.normal] = bounds[polygon.normal].low;
  if (const auto contact = polygon.find_contact()) {
    const auto& [number, item] = given[(*contact)[0]];
    item.fail(fmt::format(
        "this polygon crosses or touches itself, at the edges that start from vertices {} and {}; "
        "list the corners in order, and make a hole with a second object",
        number, given[(*contact)[1]].first));
  }
  return polygon;
}

/// The top of a prism whose walls lean inwards.
Polygon leaning_top(const Polygon& base, double height, const Value& angle, Scope& scope) {
  const double degrees = scope.real(angle, Quantity::angle);
  if (std::abs(degrees) >= 90)
    angle.fail("'sidewall_angle' is measured from upright, so it lies between -90 and 90");
  if (degrees == 0) return base;
  if (std::isinf(height)) angle.fail("a prism with a 'sidewall_angle' needs a 'height'");
  const double lean = sind(degrees) / cosd(degrees);
  if (const std::optional<Polygon> top = base.inset(lean * height)) return *top;
  Interval limit{0, height};
  while (limit.width() > 1e-6 * height)
    (base.inset(lean * limit.centre()) ? limit.low : limit.high) = limit.centre();
  angle.fail(
      fmt::format("at this angle from upright, walls meet at a height of {}, below the top; lessen "
                  "'sidewall_angle' or 'height'",
                  scope.notation().length_text(limit.centre())));
}

/// In metres, for each of the file's axes.
RealVector read_mesh_scale(const Record& record, Scope& scope) {
  const double metres = record.find("unit") ? read_length_unit(record["unit"]).size : scope.metres_per_unit();
  RealVector scale{metres, metres, metres};
  if (const auto value = record.find("scale")) {
    for (const Axis a : kAxes)
      scale[a] *=
          scope.positive(value->is_list() ? value->items(3, "[x, y, z]")[a] : *value, Quantity::number);
  }
  return scale;
}

/// Objects and points of a sweep that differ only in position share one index, for as long as any is in use.
SolidPointer shared_polyhedron(const DataFile& file, const StlSolid& stl, const RealVector& scale,
                               const Placement& placement) {
  static std::mutex mutex;
  static std::map<std::tuple<std::uint64_t, RealVector, std::array<RealVector, 3>>,
                  std::weak_ptr<const Solid>>
      known;
  const std::scoped_lock lock(mutex);
  std::weak_ptr<const Solid>& entry = known[{file.checksum, scale, placement.axes}];
  if (SolidPointer solid = entry.lock()) return solid;
  Mesh mesh = stl.mesh;
  for (RealVector& p : mesh.vertices)
    p = placement.scene_direction({scale[0] * p[0], scale[1] * p[1], scale[2] * p[2]});
  SolidPointer solid = make_polyhedron(std::move(mesh), {{}, stl.rounding * length(scale)});
  entry = solid;
  return solid;
}

}  // namespace

void SolidReader::read_placement(const std::function<RealVector()>& default_pivot) {
  Tensor rotation;
  RealVector middle;
  std::optional<RealVector> pivot;
  RealVector shift;
  read_all(
      [&] { middle = default_pivot ? default_pivot() : RealVector{}; },
      [&] {
        record_.read_given({
            {"rotate", [&](const Value& turns) { rotation = read_rotation(turns, scope_); }},
            {"pivot", [&](const Value& point) { pivot = scope_.real_vector(point, Quantity::length); }},
            {"translate", [&](const Value& step) { shift = scope_.real_vector(step, Quantity::length); }},
        });
      });
  if (record_.find("rotate")) {
    placement_ = Placement::turning(rotation, pivot.value_or(middle));
  } else if (pivot) {
    record_.lacks(record_["pivot"].where(), "'pivot' is the point to turn about, so it needs 'rotate'");
  }
  placement_.origin = placement_.origin + shift;
}

Placement SolidReader::read_centred_placement() {
  RealVector centre;
  read_placement([&] { return centre = scope_.real_vector(record_["center"], Quantity::length); });
  return placement_.from(centre);
}

Box SolidReader::read_limits(bool turns_about_middle) {
  Box box;
  read_placement([&] {
    box = read_box(record_, scope_);
    return turns_about_middle ? turning_point_of(box) : RealVector{};
  });
  for (const Axis a : kAxes) {
    if (box[a].width() == 0) require_upright_sheet(a);
  }
  return box;
}

void SolidReader::require_upright_sheet(Axis normal) const {
  if (placement_.scene_axis(normal)) return;
  record_["rotate"].fail(
      "a sheet must lie across x, y or z, where the grid can hold it; give this one a thickness");
}

SolidPointer SolidReader::box() {
  const Box box = read_limits(true);
  return make_convex({box}, placement_);
}

double SolidReader::extent_or(const std::string& key, double otherwise) const {
  return record_.find(key) ? read_extent(record_[key], scope_) : otherwise;
}

SolidPointer SolidReader::cylinder() {
  Axis axis = 0;
  Placement placement;
  std::vector<double> radii;
  double length = 0;
  read_all([&] { axis = static_cast<Axis>(record_["axis"].choice(kAxisKeys)); },
           [&] { placement = read_centred_placement(); },
           [&] {
             const Value radius = record_["radius"];
             read_each(radius.is_list() ? radius.items(2, "one for each axis across the cylinder")
                                        : std::vector{radius},
                       [&](const Value& one) { radii.push_back(scope_.positive(one, Quantity::length)); });
           },
           [&] { length = extent_or("length", kInfinity); });
  Convex convex;
  const auto [u, v] = axes_across(axis);
  convex.radii[std::min(u, v)] = radii.front();
  convex.radii[std::max(u, v)] = radii.back();
  if (length == 0) require_upright_sheet(axis);
  convex.box[axis] = {-length / 2, length / 2};
  return make_convex(convex, placement);
}

SolidPointer SolidReader::sphere() {
  Placement placement;
  double radius = 0;
  read_all([&] { placement = read_centred_placement(); },
           [&] { radius = scope_.positive(record_["radius"], Quantity::length); });
  return make_convex({kEverywhere, {radius, radius, radius}}, placement);
}

SolidPointer SolidReader::ellipsoid() {
  Placement placement;
  Convex convex;
  read_all([&] { placement = read_centred_placement(); },
           [&] {
             const std::vector<Value> radii = record_["radii"].items(3, "[x, y, z]");
             read_each(kAxes, [&](Axis a) {
               convex.radii[a] = scope_.bound(radii[a]);
               if (convex.radii[a] <= 0) radii[a].fail("'radii' must be greater than zero; one may be .inf");
             });
           });
  if (std::count(convex.radii.begin(), convex.radii.end(), kInfinity) > 1)
    record_["radii"].fail("only one of 'radii' may be infinite; use a box for a layer");
  return make_convex(convex, placement);
}

SolidPointer SolidReader::cone() {
  Axis axis = 0;
  Placement placement;
  double length = 0;
  double base = 0;
  double top = 0;
  read_all([&] { axis = static_cast<Axis>(record_["axis"].choice(kAxisKeys)); },
           [&] { placement = read_centred_placement(); },
           [&] { length = scope_.positive(record_["length"], Quantity::length); },
           [&] { base = read_extent(record_["radius"], scope_); }, [&] { top = extent_or("top_radius", 0); });
  const double widest = std::max(base, top);
  if (widest == 0 || std::isinf(widest))
    record_["radius"].fail("'radius' and 'top_radius' must be finite, and one must be greater than zero");
  Convex convex;
  for (const Axis a : axes_across(axis)) convex.radii[a] = widest;
  convex.box[axis] = {-length / 2, length / 2};
  convex.scale = (base + top) / 2 / widest;
  convex.taper[axis] = (top - base) / length / widest;
  return make_convex(convex, placement);
}

SolidPointer SolidReader::prism() {
  Polygon base;
  double height = 0;
  read_all([&] { read_placement(); }, [&] { base = read_polygon(record_, scope_); },
           [&] { height = extent_or("height", kInfinity); });
  if (height == 0) require_upright_sheet(base.normal);
  if (std::isfinite(height)) require_within_reach(height, record_["height"]);
  for (const char* key : {"translate", "pivot"}) {
    if (const auto value = record_.find(key)) require_within_reach(length(placement_.origin), *value);
  }
  Polygon top =
      record_.find("sidewall_angle") ? leaning_top(base, height, record_["sidewall_angle"], scope_) : base;
  if (std::isinf(height)) return make_endless_prism(base, placement_);
  for (RealVector& corner : top.corners) corner[base.normal] += height;
  return make_prism(base, top, placement_);
}

SolidPointer SolidReader::formula() {
  Box limits;
  std::shared_ptr<const Level> level;
  read_all([&] { limits = read_limits(false); },
           [&] {
             Scope scope = Scope::for_material(scope_);
             if (const auto helpers = record_.find("define")) scope.define(helpers->entries());
             if (!record_.is_whole() && !record_.find("define")) scope.lose(ScenePart::names);
             level = read_condition(record_["inside"], scope);
           });
  scope_.need(ScenePart::domain);
  double widest = 0;
  for (const std::optional<DomainAxis>& axis : domain_)
    widest = std::max(widest, axis ? axis->range.width() : 0);
  Box range;
  for (const Axis a : kAxes) range[a] = domain_[a] ? domain_[a]->range : Interval{-widest, widest};
  SolidPointer solid = make_level_set(level, limits, placement_, range);
  if (!solid) {
    record_["inside"].fail(
        fmt::format("this condition holds nowhere in or near the domain; its x, y and z are in {}",
                    scope_.notation().length_unit));
  }
  return solid;
}

SolidPointer SolidReader::mesh() {
  static ParsedFiles<StlSolid> parsed;
  DataFile file;
  std::shared_ptr<const StlSolid> stl;
  RealVector scale;
  read_all([&] { read_placement(); }, [&] { scale = read_mesh_scale(record_, scope_); },
           [&] {
             const Value name = record_["file"];
             check_stl_size(name);
             file = scope_.data_file(name);
             stl = parsed.get(file, "",
                              [&] { return std::make_shared<const StlSolid>(read_stl(file.path, name)); });
           });
  const Value name = record_["file"];
  for (const std::string& doubt : stl->doubts) scope_.doubt(name.where(), doubt);
  require_within_reach(stl->reach * length(scale), record_.find("scale").value_or(name));
  return moved(shared_polyhedron(file, *stl, scale, placement_), placement_.origin);
}

}  // namespace afdfd
