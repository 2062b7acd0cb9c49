#include "input/material_entries.hpp"

#include <fmt/core.h>

#include "input/map_reader.hpp"

namespace afdfd {

void EntryReader::define(const Value& helpers) {
  std::vector<Entry> definitions;
  std::map<std::string, Expression> maps;
  Errors errors;
  errors.attempt([&] {
    definitions = helpers.entries();
    read_each(definitions, [&](const Entry& definition) {
      if (!definition.value.is_map()) return;
      if (material_.find("virtual_position"))
        definition.value.fail("a map has no exact slope, so it cannot be a helper beside 'virtual_position'");
      maps[definition.key] = add_map(definition.value, false, 1).front();
    });
  });
  if (!errors.is_empty()) scope_.lose(ScenePart::names);
  errors.raise();
  scope_.define(definitions, maps);
}

std::vector<Expression> EntryReader::add_map(const Value& value, bool is_director, std::size_t most_values) {
  if (!names_file(value))
    value.fail(fmt::format("'{}' must be a number, a formula or {{file: ...}} here", value.key()));
  if (!names_map(value)) {
    value.fail(
        fmt::format("a file for '{}' here must be an HDF5 map; data against frequency can give only the "
                    "principal values of 'index' or 'epsilon'",
                    value.key()));
  }
  scope_.need(ScenePart::domain);
  scope_.need(ScenePart::length_unit);
  const auto map = std::make_shared<const DataMap>(read_data_map(value, is_director, domain_, scope_));
  if (map->value_count() > most_values) {
    value.fail(fmt::format("'{}' takes {} here, and this map has {} at each point", value.key(),
                           most_values == 1 ? "one value" : "one or three values", map->value_count()));
  }
  formula_.maps.emplace(scope_.helpers().size(), map);
  formula_.varies = true;
  std::vector<Expression> slots;
  for (std::size_t n = 0; n < map->value_count(); ++n) slots.push_back(scope_.reserve(map->varying_axes()));
  return slots;
}

Entries EntryReader::entries(const Value& whole, const std::vector<Value>& values, Quantity quantity) {
  Entries result{{}, whole.where()};
  read_each(values, [&](const Value& value) {
    const Expression& expression = result.values.emplace_back(
        value.is_map() ? add_map(value, false, 1).front() : scope_.expression(value, quantity));
    formula_.varies = formula_.varies || !expression.is_constant();
    for (const Axis a : kAxes) {
      if (!expression.axes()[a] || domain_[a]) continue;
      value.fail(
          fmt::format("'{0}' depends on {1}, but 'domain' has no {1} axis, so nothing may vary along it",
                      value.text(), axis_name(a)));
    }
  });
  return result;
}

Entries EntryReader::principal_entries(const Value& whole, std::vector<Value> values, Quantity quantity) {
  Entries result{{}, whole.where()};
  read_each(values, [&](const Value& value) {
    const bool is_spectrum =
        (whole.key() == "index" || whole.key() == "epsilon") && names_file(value) && !names_map(value);
    result.values.push_back(is_spectrum ? Expression(1) : entries(whole, {value}, quantity).values[0]);
    for (std::size_t a = &value - values.data(); is_spectrum && a < spectra_.size(); a += values.size())
      spectra_[a].emplace(value);
  });
  return result;
}

Entries EntryReader::uniaxial(const Value& value, Quantity quantity) {
  const Record record(value, fmt::format("'{}'", value.key()), {"ordinary", "extraordinary", "file"});
  if (record.find("file")) skip_follow_on();  // it was misspelled
  const std::vector<Value> values{record["ordinary"], record["ordinary"], record["extraordinary"]};
  if (!material_.find("optic_axis"))
    material_.lacks(
        value.where(),
        "ordinary and extraordinary values need their direction; add a key such as 'optic_axis: [0, 0, 1]'");
  is_uniaxial_ = true;
  return principal_entries(value, values, quantity);
}

void EntryReader::refuse_optic_axis(const Value& value) const {
  if (!material_.find("optic_axis")) return;
  value.fail(
      fmt::format("with 'optic_axis', '{}' is one value or {{ordinary: ..., extraordinary: ...}}; turn "
                  "three values with 'rotate' or 'axes' instead",
                  value.key()));
}

Entries EntryReader::one_or_three(const Value& value, Quantity quantity) {
  if (value.is_map() && !names_file(value)) return uniaxial(value, quantity);
  Entries result = names_map(value) ? Entries{add_map(value, false, 3), value.where()}
                   : value.is_list()
                       ? principal_entries(value, value.items(3, "one for each principal axis"), quantity)
                       : principal_entries(value, {value}, quantity);
  if (result.values.size() > 1) refuse_optic_axis(value);
  return result;
}

Entries EntryReader::tensor(const Value& value, Quantity quantity) {
  Entries result;
  if (names_map(value)) {
    result = {add_map(value, false, 9), value.where()};
  } else if (value.is_list() && value.items(3, "either principal values or rows of three")[0].is_list()) {
    std::vector<Value> elements;
    for (const Value& row : value.items()) {
      for (const Value& element : row.items(3, "in each row")) elements.push_back(element);
    }
    result = entries(value, elements, quantity);
  } else {
    return one_or_three(value, quantity);
  }
  if (result.values.size() > 1) refuse_optic_axis(value);
  return result;
}

Entries EntryReader::optic_axis(const Value& value) {
  if (!is_uniaxial_)
    material_.lacks(value.where(),
                    "'optic_axis' needs a value such as 'index: {ordinary: 1.5, extraordinary: 1.7}'");
  if (value.is_map()) return {add_map(value, true, 3), value.where()};
  const std::vector<Value> items = value.items(3, "[x, y, z]");
  for (const Value& item : items) {
    if (item.is_map())
      item.fail(
          "a director's components are interpolated together; write {file: ..., dataset: [nx, ny, nz]}");
  }
  return entries(value, items, Quantity::number);
}

}  // namespace afdfd
