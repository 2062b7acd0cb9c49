#include "input/map_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace afdfd {
namespace {

using StoredDimensions = std::vector<StoredDimension>;
/// An axis for each dimension, or nothing for one that runs over components.
using DimensionRoles = std::vector<std::optional<Axis>>;

std::optional<MapLayout> layout_with(const StoredDimensions& dimensions, const DimensionRoles& roles) {
  MapLayout layout{{}, {0}};
  std::vector<std::size_t> shape;
  for (std::size_t n = 0; n < dimensions.size(); ++n) {
    if (const std::optional<Axis> axis = roles[n]) {
      if (layout.space[*axis]) return std::nullopt;
      layout.space[*axis] = dimensions[n];
    } else if (dimensions[n].size > 1) {
      shape.push_back(dimensions[n].size);
      const std::vector<std::vector<std::size_t>> allowed{{3}, {6}, {9}, {3, 3}};
      if (std::find(allowed.begin(), allowed.end(), shape) == allowed.end()) return std::nullopt;
      std::vector<std::size_t> finer;
      for (const std::size_t offset : layout.offsets) {
        for (std::size_t k = 0; k < dimensions[n].size; ++k)
          finer.push_back(offset + k * dimensions[n].stride);
      }
      layout.offsets = finer;
    }
  }
  return layout;
}

/// With the components last, and with them first.
std::vector<MapLayout> layouts_around(const StoredDimensions& dimensions, const DimensionRoles& given) {
  std::vector<MapLayout> layouts;
  if (dimensions.size() < given.size()) return layouts;
  for (const std::size_t start : {std::size_t{0}, dimensions.size() - given.size()}) {
    DimensionRoles roles(dimensions.size());
    std::copy(given.begin(), given.end(), roles.begin() + static_cast<std::ptrdiff_t>(start));
    if (const auto layout = layout_with(dimensions, roles)) layouts.push_back(*layout);
    if (dimensions.size() == given.size()) break;
  }
  return layouts;
}

DimensionRoles roles_named(const Value& value) {
  DimensionRoles roles;
  for (const Value& item : value.one_or_more()) {
    const auto choice = static_cast<Axis>(item.choice({"x", "y", "z", "component"}));
    roles.push_back(choice < 3 ? std::optional(choice) : std::nullopt);
  }
  return roles;
}

}  // namespace

MapLayout layout_of(const StoredArray& array, const Record& record, const std::vector<Axis>& usual,
                    const std::string& subject) {
  StoredDimensions dimensions = array.dimensions;
  const auto order = record.find("order");
  if (order ? order->choice({"row_major", "column_major"}) == 1 : array.is_from_matlab)
    std::reverse(dimensions.begin(), dimensions.end());

  DimensionRoles roles;
  std::vector<std::size_t> shape;
  for (const StoredDimension& dimension : dimensions) {
    roles.push_back(dimension.axis);
    shape.push_back(dimension.size);
  }
  const auto axes = record.find("axes");
  const bool is_labelled = std::any_of(roles.begin(), roles.end(), [](const auto& role) { return role; });
  if (axes) roles = roles_named(*axes);
  if (!axes && !is_labelled) roles.assign(usual.begin(), usual.end());

  StoredDimensions squeezed = dimensions;
  std::erase_if(squeezed, [](const StoredDimension& dimension) { return dimension.size == 1; });
  std::vector<MapLayout> layouts;
  if (roles.size() != dimensions.size()) layouts = layouts_around(squeezed, roles);
  if (layouts.empty()) layouts = layouts_around(dimensions, roles);
  if (layouts.size() == 1) return layouts.front();

  std::vector<std::string> names;
  for (const std::optional<Axis>& role : roles)
    names.push_back(role ? std::string{axis_name(*role)} : "component");
  throw InputError(
      record.where(),
      fmt::format(
          "{} has the shape ({}), which {} the axes [{}] with 1, 3, 6, 9 or 3 x 3 values at each point; "
          "name its dimensions in order, as in 'axes: [z, x, component]'",
          subject, fmt::join(shape, ", "), layouts.empty() ? "does not fit" : "in two ways fits",
          fmt::join(names, ", ")));
}

std::vector<std::size_t> component_order(const Record& record, std::size_t count,
                                         const std::string& subject) {
  const auto given = record.find("components");
  if (count == 6 && !given) {
    throw InputError(record.where(),
                     subject +
                         " has six values at each point, and programs differ in their order; give it, as in "
                         "'components: [xx, yy, zz, yz, xz, xy]' or '[xx, xy, xz, yy, yz, zz]'");
  }
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  if (!given) return order;
  if (count < 6)
    given->fail(fmt::format("'components' orders six or nine values, and {} has {}", subject, count));

  const std::vector<std::string> names{"xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz"};
  const std::vector<Value> items = given->items(count, "one for each value at a point");
  order.assign(names.size(), count);
  for (std::size_t n = 0; n < count; ++n) {
    const std::size_t k = items[n].choice(names);
    if (order[k] != count) items[n].fail(fmt::format("'components' has the element '{}' twice", names[k]));
    order[k] = n;
    if (count == 6) order[k % 3 * 3 + k / 3] = n;
  }
  return order;
}

}  // namespace afdfd
