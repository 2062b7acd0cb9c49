#include "input/object_reader.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "input/scene_limits.hpp"
#include "input/solid_reader.hpp"
#include "model/solid_views.hpp"

namespace afdfd {
namespace {

/// An object and its copies.
struct Lattice {
  struct Row {
    RealVector step;
    int count = 1;
  };

  std::vector<Row> rows;

  double size() const {
    double copies = 1;
    for (const Row& row : rows) copies *= row.count;
    return copies;
  }

  /// Where each copy lies, from the first.
  std::vector<RealVector> offsets() const {
    std::vector<RealVector> all(1);
    for (const Row& row : rows) {
      const std::size_t before = all.size();
      for (int n = 1; n < row.count; ++n) {
        for (std::size_t m = 0; m < before; ++m) all.push_back(all[m] + n * row.step);
      }
    }
    return all;
  }
};

Lattice::Row read_lattice_row(const Value& value, const Domain& domain, Scope& scope) {
  const Record record(value, "'repeat'", {"step", "count"});
  Lattice::Row row;
  read_all([&] { row.step = scope.real_vector(record["step"], Quantity::length); },
           [&] { row.count = scope.whole(record["count"], 1, kMostCopies); });
  if (length(row.step) == 0 && row.count > 1) record["step"].fail("'step' cannot be the zero vector");
  if (std::isinf(length(row.step))) record["step"].fail("'step' is too large to have a finite length");
  for (const Axis a : kAxes) {
    if (row.step[a] != 0 && !domain[a])
      record["step"].fail(
          fmt::format("this 'step' has a part along {0}, but 'domain' has no {0} axis", axis_name(a)));
  }
  return row;
}

Lattice read_lattice(const Value& value, const Domain& domain, Scope& scope) {
  const std::vector<Value> rows = value.one_or_more();
  if (rows.size() > 3 || !rows[0].is_map())
    value.fail(
        "'repeat' takes one to three lattice vectors, as in [{step: [1, 0, 0], count: 5}, {step: [0, 1, 0], "
        "count: 4}]");
  Lattice lattice;
  read_each(rows, [&](const Value& row) { lattice.rows.push_back(read_lattice_row(row, domain, scope)); });
  if (lattice.size() > kMostCopies)
    value.fail(fmt::format("a lattice may have at most {} copies", kMostCopies));
  return lattice;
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

/// One entry of `objects`.
struct ListedObject {
  Location where;
  std::string name;
  PlacedShape shape{};
  std::shared_ptr<const Material> material{};
  bool carries_material = false;
  Lattice lattice{};

  void add_copies_to(std::vector<Object>& objects) const {
    const auto& [solid, placement] = shape;
    const bool has_own_formula = carries_material && material->varies_with_position;
    const std::shared_ptr<const Material> shared = carries_material ? carried(material, placement) : material;
    for (const RealVector& offset : lattice.offsets()) {
      objects.push_back(
          {moved(solid, offset),
           has_own_formula ? carried(material, {placement.axes, placement.origin + offset}) : shared, where,
           name});
    }
  }
};

}  // namespace

std::shared_ptr<const Material> material_named(const Value& name, const Materials& materials,
                                               const Scope& scope) {
  if (name.is_map()) name.fail("give the material a name under 'materials', and use that name here");
  auto found = materials.find(name.text());
  if (found == materials.end() && (name.is("vacuum") || name.is("pec")))
    found = materials.find(lower_case(name.text()));
  if (found != materials.end()) {
    if (!found->second) skip_follow_on();
    return found->second;
  }
  scope.need(ScenePart::material_names);
  std::vector<std::string> known;
  for (const auto& [key, material] : materials) known.push_back(key);
  name.fail(fmt::format("unknown material '{}'{}", name.text(), suggestion(name.text(), known)));
}

std::vector<Object> read_objects(const Value& list, const Materials& materials, const Domain& domain,
                                 Scope& scope) {
  std::vector<ListedObject> listed;
  std::map<std::string, int> lines_of_names;
  double count = 0;
  read_each(list.items(), [&](const Value& value) {
    ListedObject& object =
        listed.emplace_back(ListedObject{value.where(), std::to_string(listed.size() + 1)});
    const Record record = shape_record(value, "an object", {"material", "name", "repeat", "carry_material"});
    read_all([&] { object.shape = read_placed_shape(record, domain, scope); },
             [&] { object.material = material_named(record["material"], materials, scope); },
             [&] {
               record.read_given({
                   {"name", [&](const Value& name) { object.name = read_name(name, lines_of_names); }},
                   {"carry_material", [&](const Value& flag) { object.carries_material = flag.flag(); }},
                   {"repeat", [&](const Value& rows) { object.lattice = read_lattice(rows, domain, scope); }},
               });
             });
    if (object.carries_material && object.material->varies_with_position)
      require_turn_within(domain, object.shape.placement, record["carry_material"]);
    count += object.lattice.size();
  });
  if (count > kMostObjects)
    list.fail(
        fmt::format("with their copies these are {:.0f} objects, and the limit is {}", count, kMostObjects));
  std::vector<Object> objects;
  objects.reserve(static_cast<std::size_t>(count));
  for (const ListedObject& object : listed) object.add_copies_to(objects);
  return objects;
}

}  // namespace afdfd
