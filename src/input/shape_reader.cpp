#include <fmt/core.h>

#include "core/constants.hpp"
#include "input/sections.hpp"

namespace afdfd {
namespace {

/// A half-infinite box would wrap onto the whole period, so its open end stops at the end of the range.
Box limited_to_period(Box box, const Domain& domain) {
  for (const Axis a : kAxes) {
    if (!domain[a] || !domain[a]->is_periodic()) continue;
    const Interval range = domain[a]->range;
    if (box[a].width() >= range.width() * 100 && std::isfinite(box[a].low) == std::isfinite(box[a].high)) {
      box[a] = kWholeAxis;
    } else if (std::isinf(box[a].low) && box[a].high > range.low) {
      box[a].low = range.low;
    } else if (std::isinf(box[a].high) && box[a].low < range.high) {
      box[a].high = range.high;
    }
  }
  return box;
}

std::shared_ptr<const Shape> read_cylinder(const Record& record, Scope& scope) {
  const auto axis = static_cast<Axis>(record["axis"].choice(kAxisKeys));
  const RealVector centre = scope.real_vector(record["center"], Quantity::length);
  const double radius = scope.positive(record["radius"], Quantity::length);
  const double length = record.find("length") ? scope.bound(record["length"]) : kInfinity;
  if (length < 0) record["length"].fail("'length' cannot be negative");
  return make_cylinder(axis, centre, radius, length);
}

std::shared_ptr<const Shape> read_sphere(const Record& record, Scope& scope) {
  const RealVector centre = scope.real_vector(record["center"], Quantity::length);
  return make_sphere(centre, scope.positive(record["radius"], Quantity::length));
}

}  // namespace

Box read_box(const Record& record, Scope& scope) {
  Box box;
  for (const Axis a : kAxes) {
    box[a] = kWholeAxis;
    const std::optional<Value> value = record.find(kAxisKeys[a]);
    if (!value) continue;
    const std::vector<Value> ends = value->items(2, "[low, high]");
    box[a] = {scope.bound(ends[0]), scope.bound(ends[1])};
    // Two ways to write one position may differ by round-off.
    if (std::isfinite(box[a].low) && std::abs(box[a].width()) <= 1e-14 * std::abs(box[a].low))
      box[a].high = box[a].low;
    if (!(box[a].width() >= 0))
      value->fail(fmt::format("'{}' must run from a lower to a higher value", value->key()));
  }
  return box;
}

ShapeRecord read_shape(const Value& value, const std::string& what, std::vector<std::string> other_keys,
                       const Domain& domain, Scope& scope) {
  enum Type { kBox, kCylinder, kSphere };
  const std::vector<std::string> types{"box", "cylinder", "sphere"};
  const std::array<std::vector<std::string>, 3> own_keys{{{"type", "x", "y", "z"},
                                                          {"type", "axis", "center", "radius", "length"},
                                                          {"type", "center", "radius"}}};
  const std::size_t type = type_of(value, what, types);
  other_keys.insert(other_keys.begin(), own_keys[type].begin(), own_keys[type].end());
  const Record record(value, "this " + types[type], other_keys);

  std::shared_ptr<const Shape> shape;
  if (type == kBox) shape = make_box(limited_to_period(read_box(record, scope), domain));
  if (type == kCylinder) shape = read_cylinder(record, scope);
  if (type == kSphere) shape = read_sphere(record, scope);

  for (const Axis a : kAxes) {
    const Interval bounds = shape->bounds()[a];
    if (domain[a] || (std::isinf(bounds.low) && std::isinf(bounds.high))) continue;
    value.fail(fmt::format(
        "this {0} ends along {1}, but 'domain' has no {1} axis, so nothing may vary along it; add "
        "the axis, or use a box or cylinder that is unbounded along {1}",
        types[type], axis_name(a)));
  }
  return {shape, record};
}

}  // namespace afdfd
