#include <fmt/core.h>

#include <algorithm>

#include "input/dispersion_reader.hpp"
#include "input/material_entries.hpp"
#include "input/sections.hpp"

namespace afdfd {
namespace {

bool is_measured(const MaterialFormula& formula) {
  return formula.measured[0] || formula.measured[1] || formula.measured[2];
}

class MaterialReader {
 public:
  MaterialReader(const Entry& entry, const Scene& scene, Scope& scene_scope)
      : record_(entry.value, fmt::format("material '{}'", entry.key),
                {"epsilon", "mu", "conductivity", "index", "extinction", "loss_tangent", "rotate", "axes",
                 "define", "gain", "virtual_position", "clamp", "coordinates", "epsilon_terms", "mu_terms",
                 "optic_axis"}),
        scene_(scene),
        domain_(scene.domain),
        scene_scope_(scene_scope),
        scope_(Scope::for_material(scene_scope)),
        values_(record_, domain_, scope_, formula_) {
    formula_.name = entry.key;
    formula_.where = entry.where;
    formula_.notation = scope_.notation();
  }

  MaterialFormula read() {
    check_combinations();
    if (const auto frame = record_.find("coordinates")) read_frame(*frame);
    if (const auto helpers = record_.find("define")) values_.define(*helpers);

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
    formula_.epsilon_terms = terms("epsilon_terms");
    formula_.mu_terms = terms("mu_terms");
    formula_.gain = record_.find("gain") && record_["gain"].flag();
    read_spectra();
    if (!formula_.epsilon_terms.empty() || !formula_.mu_terms.empty() || is_measured(formula_)) {
      formula_.frequencies = scene_.frequencies;
      std::sort(formula_.frequencies.begin(), formula_.frequencies.end());
    }
    if (const auto axis = record_.find("optic_axis")) formula_.optic_axis = values_.optic_axis(*axis);
    if (const auto turns = record_.find("rotate")) read_turns(*turns);
    if (const auto axes = record_.find("axes")) read_axes(*axes);
    if (const auto map = record_.find("virtual_position")) read_map(*map);
    if (const auto clamp = record_.find("clamp")) read_clamp(*clamp);
    formula_.helpers = scope_.helpers();
    return formula_;
  }

 private:
  void check_combinations() const {
    for (const char* key : {"epsilon", "mu"})
      record_.forbid_both("index", key, "'index' means epsilon = n^2 and mu = 1, so keep one");
    for (const char* key : {"rotate", "optic_axis"})
      record_.forbid_both(key, "axes", "each sets the orientation, so keep one");
    record_.forbid_both("extinction", "loss_tangent", "each sets the loss, so keep one");
    if (record_.find("extinction") && !record_.find("index")) {
      record_["extinction"].fail(
          "'extinction' goes with 'index'; with 'epsilon', use 'loss_tangent' or an imaginary part");
    }
  }

  Entries principal_values(const std::string& key, Quantity quantity = Quantity::number) {
    const std::optional<Value> value = record_.find(key);
    return value ? values_.one_or_three(*value, quantity) : Entries{};
  }

  std::vector<Term> terms(const std::string& key) {
    const std::optional<Value> value = record_.find(key);
    if (!value) return {};
    return read_terms(*value, scene_.band().high, [this](const Value& given, Quantity quantity) {
      return values_.one_or_three(given, quantity);
    });
  }

  Entries tensor(const std::string& key, Quantity quantity) {
    const std::optional<Value> value = record_.find(key);
    return value ? values_.tensor(*value, quantity) : Entries{};
  }

  /// Along a principal axis whose value is measured.
  static double added_loss(const Entries& loss, Axis a) {
    if (loss.empty()) return 0;
    const Expression& entry = loss.values[loss.values.size() == 1 ? 0 : a];
    if (entry.is_constant()) return entry.evaluate().real();
    throw InputError(
        loss.where,
        "loss that is added to measured data cannot depend on position; use 'conductivity' for that");
  }

  void read_spectra() {
    for (const Axis a : kAxes) {
      const std::optional<Value>& value = values_.spectra()[a];
      if (!value) continue;
      if (const auto clamp = record_.find("clamp"))
        clamp->fail(
            "'clamp' limits only constant values, and measured data vary with the frequency; remove it");
      formula_.measured[a] =
          read_measured(*value,
                        {formula_.name, !formula_.index.empty(), added_loss(formula_.extinction, a),
                         added_loss(formula_.loss_tangent, a), formula_.gain},
                        scene_, scene_scope_);
    }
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
          formula_.turns.push_back({a, values_.entries(*angle, {*angle}, Quantity::angle)});
      }
    }
  }

  void read_axes(const Value& value) {
    const Record record(value, "'axes'", {"a", "b", "c"});
    const auto axis = [&](const Value& vector) {
      return values_.entries(vector, vector.items(3, "[x, y, z]"), Quantity::number);
    };
    formula_.axes[0] = axis(record["a"]);
    formula_.axes[1] = axis(record["b"]);
    if (const auto c = record.find("c")) formula_.axes[2] = axis(*c);
  }

  void read_frame(const Value& value) {
    const std::vector<std::string> kinds{"cartesian", "cylindrical", "spherical"};
    Frame& frame = formula_.frame;
    frame.kind = static_cast<Frame::Kind>(value.is_map() ? type_of(value, "'coordinates'", kinds)
                                                         : value.choice(kinds));
    // By default, the axis is one along which nothing varies.
    for (const Axis a : kAxes) {
      if (!domain_[a] && frame.kind == Frame::Kind::cylindrical) frame.axis = a;
    }
    if (value.is_map()) {
      const Record record(value, "'coordinates'",
                          frame.kind == Frame::Kind::cartesian
                              ? std::vector<std::string>{"type"}
                              : std::vector<std::string>{"type", "axis", "center"});
      if (const auto axis = record.find("axis")) frame.axis = static_cast<Axis>(axis->choice(kAxisKeys));
      if (const auto centre = record.find("center"))
        frame.centre = scene_scope_.real_vector(*centre, Quantity::length);
    }
    if (frame.kind == Frame::Kind::cartesian) return;
    for (const Axis a : kAxes) {
      if (!domain_[a] && (a != frame.axis || frame.kind == Frame::Kind::spherical))
        value.fail(fmt::format(
            "these coordinates turn along {0}, but 'domain' has no {0} axis, so nothing may vary along it",
            axis_name(a)));
    }
    formula_.varies = true;
    offer_coordinates(frame, value.where());
  }

  void offer_coordinates(const Frame& frame, const Location& where) {
    const auto offset = [&](Axis a) {
      return fmt::format("({} - {})", axis_name(a), frame.centre[a] / scope_.metres_per_unit());
    };
    const auto [u, v] = axes_across(frame.axis);
    const std::string across = fmt::format("hypot({}, {})", offset(u), offset(v));
    const auto offer = [&](const std::string& name, const std::string& text) {
      scope_.offer(name, Value::from_text(text, where, name));
    };
    offer("phi", fmt::format("atan2d({}, {}) deg", offset(v), offset(u)));
    offer("rho", across);
    if (frame.kind == Frame::Kind::cylindrical) {
      offer("r", across);
      return;
    }
    offer("r", fmt::format("hypot({}, {})", across, offset(frame.axis)));
    offer("theta", fmt::format("atan2d({}, {}) deg", across, offset(frame.axis)));
  }

  void read_map(const Value& value) {
    Entries& map = formula_.virtual_position = {{}, value.where()};
    const std::vector<Value> items = value.items(3, "[X, Y, Z]");
    for (const Value& item : items) map.values.push_back(scope_.expression(item, Quantity::length));
    for (const Axis a : kAxes) {
      const auto uses_axis = [&](Axis i) {
        return map.values[i].axes()[a] && items[i].text() != kAxisKeys[a];
      };
      if (!domain_[a] && std::any_of(kAxes.begin(), kAxes.end(), uses_axis))
        formula_.suspect_axes.push_back(a);
    }
    formula_.varies = true;
  }

  void read_clamp(const Value& value) {
    const std::vector<Value> ends = value.is_list() ? value.items(2, "[least, most]") : std::vector{value};
    const double most = scene_scope_.positive(ends.back(), Quantity::number);
    formula_.clamp = {value.is_list() ? scene_scope_.real(ends[0], Quantity::number) : 1 / most, most};
    if (formula_.clamp->low < 0 || formula_.clamp->width() < 0)
      value.fail(
          "'clamp' limits the size of principal values; give [least, most] with 0 <= least <= most, or one "
          "number above 1");
  }

  Record record_;
  const Scene& scene_;
  const Domain& domain_;
  Scope& scene_scope_;
  Scope scope_;
  MaterialFormula formula_;
  EntryReader values_;
};

std::shared_ptr<Material> named(const std::string& name, const Location& where) {
  auto material = std::make_shared<Material>();
  material->name = name;
  material->where = where;
  material->epsilon_may_disperse = material->mu_may_disperse = false;
  return material;
}

}  // namespace

Materials read_materials(const std::optional<Value>& value, const Scene& scene, Scope& scope) {
  const auto conductor = named("pec", {});
  conductor->is_perfect_conductor = true;
  Materials materials{{"vacuum", named("vacuum", {})}, {"pec", conductor}};
  if (!value) return materials;

  for (const Entry& entry : value->entries()) {
    if (materials.contains(entry.key))
      throw InputError(entry.where, fmt::format("'{}' is built in; choose another name", entry.key));
    if (!entry.value.is_map())
      entry.value.fail(fmt::format("material '{}' must be a map, such as {{index: 1.5}}", entry.key));
    const MaterialFormula formula = MaterialReader(entry, scene, scope).read();
    const auto material = named(entry.key, entry.where);
    material->varies_with_position = formula.varies;
    material->may_amplify = formula.gain;
    material->has_clamp = formula.clamp.has_value();
    material->epsilon_may_disperse =
        !formula.epsilon_terms.empty() || !formula.conductivity.empty() || is_measured(formula);
    material->mu_may_disperse = !formula.mu_terms.empty();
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
