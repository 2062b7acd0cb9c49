#include <fmt/core.h>

#include <algorithm>

#include "input/scene_limits.hpp"
#include "input/sections.hpp"

namespace afdfd {
namespace {

constexpr double kFewestCellsPerWavelength = 4;
constexpr int kFewestPmlCells = 2;

/// One value for all axes, a map by axis, or a list of three.
std::array<std::optional<Value>, 3> per_axis(const Value& value, const Domain& domain) {
  std::array<std::optional<Value>, 3> result{value, value, value};
  if (value.is_list()) {
    const std::vector<Value> items = value.items(3, "[x, y, z]");
    std::copy(items.begin(), items.end(), result.begin());
  } else if (value.is_map()) {
    const Record record(value, fmt::format("'{}'", value.key()), kAxisKeys);
    for (const Axis a : kAxes) {
      result[a] = record.find(kAxisKeys[a]);
      if (result[a] && !domain[a]) {
        result[a]->fail(
            fmt::format("'domain' has no {} axis; add it there, or remove it here", axis_name(a)));
      }
    }
  }
  return result;
}

Refinement read_refinement(const Value& value, const Domain& domain, Scope& scope) {
  const Record record(value, "a region of 'refine'", {"x", "y", "z", "step"});
  Refinement refinement;
  std::array<std::optional<Value>, 3> steps;
  read_all([&] { refinement.region = read_box(record, scope); },
           [&] { steps = per_axis(record["step"], domain); });
  read_each(kAxes, [&](Axis a) {
    const std::optional<Value> span = record.find(kAxisKeys[a]);
    if (span && (!domain[a] || intersection(refinement.region[a], domain[a]->range).width() < 0))
      span->fail(fmt::format("this region misses the domain along {}; move it or remove it", axis_name(a)));
    if (span && !steps[a])
      span->fail(fmt::format("'step' has no value for {}; add one, or remove this", axis_name(a)));
    if (steps[a] && (span || !record["step"].is_scalar()))
      refinement.step[a] = scope.positive(*steps[a], Quantity::length);
  });
  if (refinement.step == decltype(refinement.step){})
    record.lacks(value.where(), "a region of 'refine' needs a span along x, y or z");
  return refinement;
}

double read_density(const Value& value, Scope& scope) {
  const double density = scope.positive(value, Quantity::number);
  if (density < kFewestCellsPerWavelength)
    value.fail("a wave needs at least 4 cells per wavelength, and 20 is usual");
  return density;
}

}  // namespace

GridSettings read_grid(const Value& value, const Domain& domain, Scope& scope) {
  const Record record(value, "'grid'", {"step", "cells_per_wavelength", "refine", "pml_cells"});
  GridSettings grid;
  grid.where = value.where();
  const auto read_per_axis = [&](const Value& given, auto& results, const auto& read) {
    const auto values = per_axis(given, domain);
    read_each(kAxes, [&](Axis a) {
      if (values[a]) results[a] = read(*values[a]);
    });
  };
  const auto step = [&](const Value& given) { return scope.positive(given, Quantity::length); };
  const auto pml_cells = [&](const Value& given) {
    return scope.whole(given, kFewestPmlCells, kMostPmlCells);
  };
  record.read_given({
      {"step",
       [&](const Value& given) {
         read_per_axis(given, grid.step, step);
         if (std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) { return grid.step[a] || !domain[a]; }))
           record.forbid_both("step", "cells_per_wavelength", "keep one, or give 'step' for only some axes");
       }},
      {"pml_cells", [&](const Value& given) { read_per_axis(given, grid.pml_cells, pml_cells); }},
      {"cells_per_wavelength",
       [&](const Value& given) { grid.cells_per_wavelength = read_density(given, scope); }},
      {"refine",
       [&](const Value& list) {
         read_each(list.items(), [&](const Value& region) {
           grid.refinements.push_back(read_refinement(region, domain, scope));
         });
       }},
  });
  return grid;
}

}  // namespace afdfd
