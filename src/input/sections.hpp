#pragma once

#include "input/scope.hpp"

// One reader for each part of a scene file. Each throws InputError. One that takes `errors` adds to those
// instead, and returns enough for the other parts to be checked.

namespace afdfd {

/// By name. Null for one that has an error.
using Materials = std::map<std::string, std::shared_ptr<const Material>>;
using MonitorIndex = std::map<std::string, const Monitor*, std::less<>>;

/// `parameters` are the scene's definitions, with its overrides in place. An override pins a swept one.
Sweep read_sweep(const Value& value, const std::vector<Entry>& parameters, const Scene& scene, Scope& scope);

/// An axis with an error is open and nearly endless, so that nothing else conflicts with it.
Domain read_domain(const Record& scene, Scope& scope, Errors& errors);
GridSettings read_grid(const Value& value, const Domain& domain, Scope& scope);

/// `chosen`, if it is not empty, takes the place of the value.
Method read_method(const std::optional<Value>& value, const std::string& chosen);
TimeSettings read_time(const std::optional<Value>& value, const Location& document, Method method,
                       Scope& scope);
/// A number of steps, or a time if it has that unit.
Cadence read_cadence(const Value& value, Scope& scope);

/// With `vacuum` and `pec`. The scene must have its frequencies and domain.
Materials read_materials(const std::optional<Value>& value, const Scene& scene, Scope& scope, Errors& errors);
/// The axis and the angle of each turn of `rotate`, in order.
void read_turns(const Value& value, const std::function<void(Axis, const Value&)>& read);

/// As an object has, and `total_field`.
std::shared_ptr<const Shape> read_shape(const Value& value, const std::string& what, const Domain& domain,
                                        Scope& scope);

/// The keys x, y and z of a record. An axis that is left out is unbounded.
Box read_box(const Record& record, Scope& scope);

/// A point in the range. It may lie beyond any side but a wall.
RealVector read_point(const Value& value, const Domain& domain, Scope& scope);

Excitation read_excitation(const Entry& entry, const Domain& domain, Scope& scope);
std::vector<Monitor> read_monitors(const std::vector<Entry>& entries, const Scene& scene, Scope& scope,
                                   Errors& errors);
MonitorIndex index_of_monitors(const std::vector<Entry>& entries, const std::vector<Monitor>& monitors);

ResultFormula read_result_formula(const Value& value, const MonitorIndex& monitors, Scope& scope);
/// Of such a formula's value. They are uncertain if they cannot be told.
Units units_of_result(const Value& value, const MonitorIndex& monitors, const Domain& domain, Scope& scope);
/// The scene must be complete but for its expectations.
std::vector<Expectation> read_expectations(const Value& list, const std::vector<Entry>& parameters,
                                           const MonitorIndex& monitors, const Scene& scene, Scope& scope);

inline const std::vector<std::string> kAxisKeys{"x", "y", "z"};

/// Positions within this share of the range from its end are at the end.
inline constexpr double kRangeSlack = 1e-9;

}  // namespace afdfd
