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
    read_all([&] { check_combinations(); }, [&] { read_names(); }, [&] { read_values(); },
             [&] { read_geometry(); });
    if (formula_.epsilon.values.size() == 9 && formula_.loss_tangent.values.size() == 3) {
      record_["loss_tangent"].fail(
          "three loss tangents need 'epsilon' as three principal values; give those and 'rotate'");
    }
    if (const auto axis = record_.find("optic_axis")) formula_.optic_axis = values_.optic_axis(*axis);
    // What remains is to work the material out, which needs all of it.
    if (!record_.is_whole()) skip_follow_on();
    scope_.need(ScenePart::convention);
    read_spectra();
    if (!formula_.epsilon_terms.empty() || !formula_.mu_terms.empty() || is_measured(formula_)) {
      scope_.need(ScenePart::frequencies);
      formula_.frequencies = scene_.frequencies;
      std::sort(formula_.frequencies.begin(), formula_.frequencies.end());
    }
    formula_.helpers = scope_.helpers();
    return formula_;
  }

 private:
  /// The coordinates and helpers.
  void read_names() {
    if (!record_.is_whole() && !record_.find("define")) scope_.lose(ScenePart::names);
    Errors errors;
    if (const auto frame = record_.find("coordinates"); frame && !errors.attempt([&] { read_frame(*frame); }))
      scope_.lose(ScenePart::names);
    if (const auto helpers = record_.find("define")) errors.attempt([&] { values_.define(*helpers); });
    errors.raise();
  }

  void read_values() {
    const auto tensor = [&](Entries& entries, Quantity quantity) {
      return [this, &entries, quantity](const Value& value) { entries = values_.tensor(value, quantity); };
    };
    const auto principal_values = [&](Entries& entries) {
      return
          [this, &entries](const Value& value) { entries = values_.one_or_three(value, Quantity::number); };
    };
    record_.read_given({
        {"epsilon", tensor(formula_.epsilon, Quantity::number)},
        {"mu", tensor(formula_.mu, Quantity::number)},
        {"conductivity", tensor(formula_.conductivity, Quantity::conductivity)},
        {"index", principal_values(formula_.index)},
        {"extinction", principal_values(formula_.extinction)},
        {"loss_tangent", principal_values(formula_.loss_tangent)},
        {"epsilon_terms", [&](const Value& value) { formula_.epsilon_terms = terms(value); }},
        {"mu_terms", [&](const Value& value) { formula_.mu_terms = terms(value); }},
        {"gain", [&](const Value& value) { formula_.gain = value.flag(); }},
    });
  }

  void read_geometry() {
    const auto add_turn = [&](Axis axis, const Value& angle) {
      formula_.turns.push_back({axis, values_.entries(angle, {angle}, Quantity::angle)});
    };
    record_.read_given({
        {"rotate", [&](const Value& value) { read_turns(value, add_turn); }},
        {"axes", [&](const Value& value) { read_axes(value); }},
        {"virtual_position", [&](const Value& value) { read_map(value); }},
        {"clamp", [&](const Value& value) { read_clamp(value); }},
    });
  }

  void check_combinations() const {
    for (const char* key : {"epsilon", "mu"})
      record_.forbid_both("index", key, "'index' means epsilon = n^2 and mu = 1, so keep one");
    for (const char* key : {"rotate", "optic_axis"})
      record_.forbid_both(key, "axes", "each sets the orientation, so keep one");
    record_.forbid_both("extinction", "loss_tangent", "each sets the loss, so keep one");
    if (record_.find("extinction") && !record_.find("index")) {
      record_.lacks(
          record_["extinction"].where(),
          "'extinction' goes with 'index'; with 'epsilon', use 'loss_tangent' or an imaginary part");
    }
  }

  std::vector<Term> terms(const Value& value) {
    const double highest_frequency = scope_.has(ScenePart::frequencies) ? scene_.band().high : 0;
    return read_terms(value, highest_frequency, [this](const Value& given, Quantity quantity) {
      return values_.one_or_three(given, quantity);
    });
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
      scope_.need(ScenePart::frequencies);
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

  void read_axes(const Value& value) {
    const Record record(value, "'axes'", {"a", "b", "c"});
    const auto axis = [&](const Value& vector) {
      return values_.entries(vector, vector.items(3, "[x, y, z]"), Quantity::number);
    };
    read_all([&] { formula_.axes[0] = axis(record["a"]); }, [&] { formula_.axes[1] = axis(record["b"]); },
             [&] { formula_.axes[2] = record.find("c") ? axis(record["c"]) : Entries{}; });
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
    read_each(items,
              [&](const Value& item) { map.values.push_back(scope_.expression(item, Quantity::length)); });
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

std::shared_ptr<const Material> read_material(const Entry& entry, const Scene& scene, Scope& scope) {
  if (!entry.value.is_map())
    entry.value.fail(fmt::format("material '{}' must be a map, such as {{index: 1.5}}", entry.key));
  const MaterialFormula formula = MaterialReader(entry, scene, scope).read();
  auto material = named(entry.key, entry.where);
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
  return material;
}

}  // namespace

Materials read_materials(const std::optional<Value>& value, const Scene& scene, Scope& scope,
                         Errors& errors) {
  const auto conductor = named("pec", {});
  conductor->is_perfect_conductor = true;
  Materials materials{{"vacuum", named("vacuum", {})}, {"pec", conductor}};
  std::vector<Entry> entries;
  if (value && !errors.attempt([&] { entries = value->entries(); })) scope.lose(ScenePart::material_names);
  for (const Entry& entry : entries) materials.try_emplace(entry.key);
  errors.attempt([&] {
    read_each(entries, [&](const Entry& entry) {
      if (materials[entry.key])
        throw InputError(entry.where, fmt::format("'{}' is built in; choose another name", entry.key));
      materials[entry.key] = read_material(entry, scene, scope);
    });
  });
  return materials;
}

}  // namespace afdfd
