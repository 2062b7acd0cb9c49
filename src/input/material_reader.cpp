#include <fmt/core.h>

#include "input/material_formula.hpp"
#include "input/sections.hpp"

namespace afdfd {
namespace {

class MaterialReader {
 public:
  MaterialReader(const Entry& entry, const Domain& domain, Scope& scene_scope)
      : record_(entry.value, fmt::format("material '{}'", entry.key),
                {"epsilon", "mu", "conductivity", "index", "extinction", "loss_tangent", "rotate", "axes",
                 "define", "gain", "virtual_position"}),
        domain_(domain),
        scope_(Scope::for_material(scene_scope)) {
    formula_.name = entry.key;
    formula_.notation = scope_.notation();
  }

  MaterialFormula read() {
    check_combinations();
    if (const auto helpers = record_.find("define")) scope_.define(helpers->entries());
    formula_.helpers = scope_.helpers();
    formula_.epsilon = tensor("epsilon", Quantity::number);
    formula_.mu = tensor("mu", Quantity::number);
    formula_.conductivity = tensor("conductivity", Quantity::conductivity);
    formula_.index = principal_values("index");
    formula_.extinction = principal_values("extinction");
    formula_.loss_tangent = principal_values("loss_tangent");
    if (formula_.epsilon.values.size() == 9 && formula_.loss_tangent.values.size() == 3) {
      record_["loss_tangent"].fail(
          "three loss tangents need 'epsilon' as three principal values; give those and 'rotate'");
    }
    if (const auto turns = record_.find("rotate")) read_turns(*turns);
    if (const auto axes = record_.find("axes")) read_axes(*axes);
    formula_.gain = record_.find("gain") && record_["gain"].flag();
    return formula_;
  }

 private:
  void check_combinations() const {
    if (const auto mapping = record_.find("virtual_position")) {
      mapping->fail("this version has no 'virtual_position'; write the tensors as formulas in x, y and z");
    }
    for (const char* key : {"epsilon", "mu"})
      record_.forbid_both("index", key, "'index' means epsilon = n^2 and mu = 1, so keep one");
    record_.forbid_both("rotate", "axes", "each sets the orientation, so keep one");
    record_.forbid_both("extinction", "loss_tangent", "each sets the loss, so keep one");
    if (record_.find("extinction") && !record_.find("index")) {
      record_["extinction"].fail(
          "'extinction' goes with 'index'; with 'epsilon', use 'loss_tangent' or an imaginary part");
    }
  }

  Entries entries(const Value& whole, const std::vector<Value>& values, Quantity quantity) {
    Entries result{{}, whole.where()};
    for (const Value& value : values) {
      if (value.is_map()) value.fail("this version reads no data files; give a number or a formula");
      const Expression& expression = result.values.emplace_back(scope_.expression(value, quantity));
      formula_.varies = formula_.varies || !expression.is_constant();
      for (const Axis a : kAxes) {
        if (!expression.axes()[a] || domain_[a]) continue;
        value.fail(
            fmt::format("'{0}' depends on {1}, but 'domain' has no {1} axis, so nothing may vary along it",
                        value.text(), axis_name(a)));
      }
    }
    return result;
  }

  Entries principal_values(const std::string& key, Quantity quantity = Quantity::number) {
    const std::optional<Value> value = record_.find(key);
    if (!value) return {};
    return entries(*value,
                   value->is_list() ? value->items(3, "one for each principal axis") : std::vector{*value},
                   quantity);
  }

  Entries tensor(const std::string& key, Quantity quantity) {
    const std::optional<Value> value = record_.find(key);
    if (!value || !value->is_list()) return principal_values(key, quantity);
    const std::vector<Value> rows = value->items(3, "either principal values or rows of three");
    if (!rows[0].is_list()) return principal_values(key, quantity);
    std::vector<Value> elements;
    for (const Value& row : rows) {
      for (const Value& element : row.items(3, "in each row")) elements.push_back(element);
    }
    return entries(*value, elements, quantity);
  }

  void read_turns(const Value& value) {
    for (const Value& turn : value.is_map() ? std::vector{value} : value.items()) {
      if (!turn.is_map() || turn.entries().size() != 1) {
        turn.fail(
            "each turn has one axis and its angle, and they apply in order, as in rotate: [{z: 30}, {x: "
            "120}]");
      }
      const Record record(turn, "'rotate'", kAxisKeys);
      for (const Axis a : kAxes) {
        if (const auto angle = record.find(kAxisKeys[a]))
          formula_.turns.push_back({a, entries(*angle, {*angle}, Quantity::angle)});
      }
    }
  }

  void read_axes(const Value& value) {
    const Record record(value, "'axes'", {"a", "b", "c"});
    const auto axis = [&](const Value& vector) {
      return entries(vector, vector.items(3, "[x, y, z]"), Quantity::number);
    };
    formula_.axes[0] = axis(record["a"]);
    formula_.axes[1] = axis(record["b"]);
    if (const auto c = record.find("c")) formula_.axes[2] = axis(*c);
  }

  Record record_;
  const Domain& domain_;
  Scope scope_;
  MaterialFormula formula_;
};

std::shared_ptr<Material> named(const std::string& name, const Location& where) {
  auto material = std::make_shared<Material>();
  material->name = name;
  material->where = where;
  return material;
}

}  // namespace

Materials read_materials(const std::optional<Value>& value, const Domain& domain, Scope& scope) {
  const auto conductor = named("pec", {});
  conductor->is_perfect_conductor = true;
  Materials materials{{"vacuum", named("vacuum", {})}, {"pec", conductor}};
  if (!value) return materials;

  for (const Entry& entry : value->entries()) {
    if (materials.contains(entry.key))
      throw InputError(entry.where, fmt::format("'{}' is built in; choose another name", entry.key));
    if (!entry.value.is_map())
      entry.value.fail(fmt::format("material '{}' must be a map, such as {{index: 1.5}}", entry.key));
    const MaterialFormula formula = MaterialReader(entry, domain, scope).read();
    const auto material = named(entry.key, entry.where);
    material->varies_with_position = formula.varies;
    if (formula.varies) {
      material->at = formula;
    } else {
      material->at = [properties = formula({})](const RealVector& /*position*/) { return properties; };
    }
    materials[entry.key] = material;
  }
  return materials;
}

}  // namespace afdfd
