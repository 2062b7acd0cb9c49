#include "input/object_reader.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "input/solid_reader.hpp"
#include "model/solid_views.hpp"

namespace afdfd {
namespace {

constexpr int kMostCopies = 1'000'000;

/// Where each copy lies, from the first.
std::vector<RealVector> read_lattice(const Value& value, const Domain& domain, Scope& scope) {
  const std::vector<Value> rows = value.one_or_more();
  if (rows.size() > 3 || !rows[0].is_map())
    value.fail(
        "'repeat' takes one to three lattice vectors, as in [{step: [1, 0, 0], count: 5}, {step: [0, 1, 0], "
        "count: 4}]");
  std::vector<RealVector> offsets(1);
  for (const Value& row : rows) {
    const Record record(row, "'repeat'", {"step", "count"});
    const RealVector step = scope.real_vector(record["step"], Quantity::length);
    const int count = scope.whole(record["count"], 1, kMostCopies);
    if (length(step) == 0 && count > 1) record["step"].fail("'step' cannot be the zero vector");
    for (const Axis a : kAxes) {
      if (step[a] != 0 && !domain[a])
        record["step"].fail(
            fmt::format("this 'step' has a part along {0}, but 'domain' has no {0} axis", axis_name(a)));
    }
    const std::size_t before = offsets.size();
    if (before * count > kMostCopies)
      value.fail(fmt::format("a lattice may have at most {} copies", kMostCopies));
    for (int n = 1; n < count; ++n) {
      for (std::size_t m = 0; m < before; ++m) offsets.push_back(offsets[m] + n * step);
    }
  }
  return offsets;
}

/// A name is part of the path of a result. It starts with a letter, so that it is no other object's number.
std::string read_name(const Value& value, std::map<std::string, int>& lines) {
  const std::string& name = value.text();
  if (!is_identifier(name) || !is_utf8(name))
    value.fail(fmt::format(
        "'{}' cannot be an object's name; use letters, digits and '_', and start with a letter", name));
  if (const auto [first, is_new] = lines.emplace(name, value.where().line); !is_new)
    value.fail(fmt::format("the object on line {} is named '{}' too; rename one", first->second, name));
  return name;
}

/// A formula that is turned out of the domain's plane or line would vary along an axis that is not there.
void require_turn_within(const Domain& domain, const Placement& placement, const Value& value) {
  for (const Axis own : kAxes) {
    for (const Axis a : kAxes) {
      if (!domain[own] || domain[a] || placement.axes[own][a] == 0) continue;
      value.fail(
          fmt::format("this material depends on position, so once it is turned it may vary along {0}, but "
                      "'domain' has no {0} axis",
                      axis_name(a)));
    }
  }
}

}  // namespace

std::shared_ptr<const Material> material_named(const Value& name, const Materials& materials) {
  if (name.is_map()) name.fail("give the material a name under 'materials', and use that name here");
  if (const auto found = materials.find(name.text()); found != materials.end()) return found->second;
  std::vector<std::string> known;
  for (const auto& [key, material] : materials) known.push_back(key);
  name.fail(fmt::format("unknown material '{}'{}", name.text(), suggestion(name.text(), known)));
}

std::vector<Object> read_objects(const Value& list, const Materials& materials, const Domain& domain,
                                 Scope& scope) {
  std::vector<Object> objects;
  std::map<std::string, int> lines_of_names;
  int number = 0;
  for (const Value& value : list.items()) {
    ++number;
    const auto [solid, record, placement] = read_placed_shape(
        value, "an object", {"material", "name", "repeat", "carry_material"}, domain, scope);
    const std::string name =
        record.find("name") ? read_name(record["name"], lines_of_names) : std::to_string(number);
    const std::shared_ptr<const Material> given = material_named(record["material"], materials);
    const bool carries = record.find("carry_material") && record["carry_material"].flag();
    const bool has_own_formula = carries && given->varies_with_position;
    if (has_own_formula) require_turn_within(domain, placement, record["carry_material"]);
    const std::shared_ptr<const Material> material = carries ? carried(given, placement) : given;
    for (const RealVector& offset :
         record.find("repeat") ? read_lattice(record["repeat"], domain, scope) : std::vector<RealVector>(1)) {
      objects.push_back(
          {moved(solid, offset),
           has_own_formula ? carried(given, {placement.axes, placement.origin + offset}) : material,
           value.where(), name});
    }
  }
  return objects;
}

}  // namespace afdfd
