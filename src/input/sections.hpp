#pragma once

#include "input/scope.hpp"

// One reader for each part of a scene file. Each throws InputError.

namespace afdfd {

using Materials = std::map<std::string, std::shared_ptr<const Material>>;

/// `parameters` are the scene's definitions, with its overrides in place. An override pins a swept one.
Sweep read_sweep(const Value& value, const std::vector<Entry>& parameters, const Scene& scene, Scope& scope);

Domain read_domain(const Value& value, Scope& scope);
GridSettings read_grid(const Value& value, const Domain& domain, Scope& scope);

/// `chosen`, if it is not empty, takes the place of the value.
Method read_method(const std::optional<Value>& value, const std::string& chosen);
TimeSettings read_time(const std::optional<Value>& value, const Location& document, Method method,
                       Scope& scope);
/// A number of steps, or a time if it has that unit.
Cadence read_cadence(const std::optional<Value>& value, Scope& scope);

/// With `vacuum` and `pec`. The scene must have its frequencies and domain.
Materials read_materials(const std::optional<Value>& value, const Scene& scene, Scope& scope);

/// A shape that objects and `total_field` share. It may have `other_keys` besides its own.
struct ShapeRecord {
  std::shared_ptr<const Shape> shape;
  Record record;
};
ShapeRecord read_shape(const Value& value, const std::string& what, std::vector<std::string> other_keys,
                       const Domain& domain, Scope& scope);

/// The keys x, y and z of a record. An axis that is left out is unbounded.
Box read_box(const Record& record, Scope& scope);

/// A point in the range. It may lie beyond any side but a wall.
RealVector read_point(const Value& value, const Domain& domain, Scope& scope);

Excitation read_excitation(const Entry& entry, const Domain& domain, Scope& scope);
std::vector<Monitor> read_monitors(const std::vector<Entry>& entries, const Scene& scene, Scope& scope);
ResultFormula read_result_formula(const Value& value, const std::vector<Monitor>& monitors, Scope& scope);
/// The scene must be complete but for its expectations.
Expectation read_expectation(const Value& value, const Scene& scene, Scope& scope);

inline const std::vector<std::string> kAxisKeys{"x", "y", "z"};

/// Positions within this share of the range from its end are at the end.
inline constexpr double kRangeSlack = 1e-9;

}  // namespace afdfd
