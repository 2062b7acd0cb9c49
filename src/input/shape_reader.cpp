#include <fmt/core.h>

#include "input/solid_reader.hpp"
#include "model/solid_views.hpp"

namespace afdfd {
namespace {

struct ShapeType {
  std::string name;
  std::vector<std::string> keys;
  SolidPointer (SolidReader::*read)();
};

const std::vector<ShapeType> kShapeTypes{
    {"box", {"x", "y", "z"}, &SolidReader::box},
    {"cylinder", {"axis", "center", "radius", "length"}, &SolidReader::cylinder},
    {"sphere", {"center", "radius"}, &SolidReader::sphere},
    {"ellipsoid", {"center", "radii"}, &SolidReader::ellipsoid},
    {"cone", {"axis", "center", "radius", "top_radius", "length"}, &SolidReader::cone},
    {"prism", {"vertices", "axis", "height", "sidewall_angle"}, &SolidReader::prism},
    {"formula", {"inside", "define", "x", "y", "z"}, &SolidReader::formula},
    {"mesh", {"file", "unit", "scale"}, &SolidReader::mesh},
};

std::vector<std::string> shape_type_names() {
  std::vector<std::string> names(kShapeTypes.size());
  std::transform(kShapeTypes.begin(), kShapeTypes.end(), names.begin(),
                 [](const ShapeType& type) { return type.name; });
  return names;
}

/// A half-infinite box would wrap onto the whole period, so its open end stops at the end of the range.
Interval limited_to_period(Interval span, const Interval& range) {
  if (span.width() >= range.width() * 100 && std::isfinite(span.low) == std::isfinite(span.high))
    return kWholeAxis;
  if (std::isinf(span.low) && span.high > range.low) span.low = range.low;
  if (std::isinf(span.high) && span.low < range.high) span.high = range.high;
  return span;
}

/// Ends a shape on each periodic axis along which its images would never end.
SolidPointer fitted_to_periods(SolidPointer solid, const std::string& type, const Location& where,
                               const Domain& domain) {
  for (const Axis a : kAxes) {
    if (!domain[a] || !domain[a]->is_periodic()) continue;
    const Interval range = domain[a]->range;
    Box bounds = solid->bounds();
    const Interval span = bounds[a];
    if (solid->curves_along(a) && std::isinf(span.width())) {
      if (type != "formula") {
        throw InputError(
            where,
            fmt::format("this {} is slanted and has no end along {}, so its periodic images would have none "
                        "either; give it ends, or use a formula",
                        type, axis_name(a)));
      }
      // So that no point lies between it and its image.
      const double overlap = kRangeSlack * range.width();
      solid = clipped(solid, a, {range.low - overlap, range.high + overlap});
    } else if (bounds[a] = limited_to_period(span, range); bounds[a] != span) {
      if (type == "box" && !solid->curves_along(0) && !solid->curves_along(1) && !solid->curves_along(2)) {
        solid = make_primitive(bounds);
      } else if (std::isfinite(bounds[a].width())) {
        solid = clipped(solid, a, bounds[a]);
      }
    } else if (std::isinf(span.low) != std::isinf(span.high)) {
      throw InputError(where, fmt::format("this {} starts outside the period along {} and has no end there; "
                                          "start it within the range, or give it both ends",
                                          type, axis_name(a)));
    }
  }
  return solid;
}

}  // namespace

Box read_box(const Record& record, Scope& scope) {
  Box box = kEverywhere;
  read_each(kAxes, [&](Axis a) {
    const std::optional<Value> value = record.find(kAxisKeys[a]);
    if (!value) return;
    const std::vector<Value> ends = value->items(2, "[low, high]");
    read_all([&] { box[a].low = scope.bound(ends[0]); }, [&] { box[a].high = scope.bound(ends[1]); });
    // Two ways to write one position may differ by round-off.
    if (std::isfinite(box[a].low) && std::abs(box[a].width()) <= 1e-14 * std::abs(box[a].low))
      box[a].high = box[a].low;
    if (!(box[a].width() >= 0))
      value->fail(fmt::format("'{}' must run from a lower to a higher value", value->key()));
  });
  return box;
}

Record shape_record(const Value& value, const std::string& what, std::vector<std::string> other_keys) {
  const ShapeType& type = kShapeTypes[type_of(value, what, shape_type_names())];
  other_keys.insert(other_keys.begin(), type.keys.begin(), type.keys.end());
  other_keys.insert(other_keys.end(), {"rotate", "pivot", "translate"});
  other_keys.insert(other_keys.begin(), "type");
  return {value, "this " + type.name, other_keys};
}

PlacedShape read_placed_shape(const Record& record, const Domain& domain, Scope& scope) {
  const ShapeType& type = kShapeTypes[record["type"].choice(shape_type_names())];
  SolidReader reader(record, domain, scope);
  const SolidPointer solid = (reader.*type.read)();
  for (const Axis a : kAxes) {
    if (domain[a] || (solid->bounds()[a] == kWholeAxis && !solid->curves_along(a))) continue;
    record.lacks(
        record.where(),
        fmt::format("this {0} {2} along {1}, but 'domain' has no {1} axis, so nothing may vary along it; add "
                    "the axis, or use a shape that is unbounded and the same all along {1}",
                    type.name, axis_name(a), solid->bounds()[a] == kWholeAxis ? "varies" : "ends"));
  }
  return {fitted_to_periods(solid, type.name, record.where(), domain), reader.placement()};
}

std::shared_ptr<const Shape> read_shape(const Value& value, const std::string& what, const Domain& domain,
                                        Scope& scope) {
  return read_placed_shape(shape_record(value, what, {}), domain, scope).solid;
}

void read_turns(const Value& value, const std::function<void(Axis, const Value&)>& read) {
  read_each(value.is_map() ? std::vector{value} : value.items(), [&](const Value& turn) {
    if (!turn.is_map() || turn.entries().size() != 1)
      turn.fail(
          "each turn has one axis and its angle, and they apply in order, as in rotate: [{z: 30}, {x: 120}]");
    const Record record(turn, "'rotate'", kAxisKeys);
    for (const Axis a : kAxes) {
      if (const auto angle = record.find(kAxisKeys[a])) read(a, *angle);
    }
    if (!record.is_whole()) skip_follow_on();
  });
}

}  // namespace afdfd
