#include <fmt/core.h>

#include <algorithm>

#include "input/sections.hpp"

namespace afdfd {
namespace {

constexpr double kFewestCellsPerWavelength = 4;
constexpr int kFewestPmlCells = 2;
constexpr int kMostPmlCells = 10'000;

Boundary read_boundary(const Value& value) {
  constexpr std::array kBoundaries{Boundary::pml, Boundary::periodic, Boundary::pec, Boundary::pmc,
                                   Boundary::pec};
  return kBoundaries[value.choice({"pml", "periodic", "pec", "pmc", "dirichlet"})];
}

std::optional<Mirror> read_mirror(const Value& value) {
  enum Meaning { kNoPlane, kAnyParity, kEven, kOdd };
  const std::size_t meaning =
      value.choice({"false", "none", "true", "mirror", "even", "pmc", "odd", "pec"}) / 2;
  if (meaning == kNoPlane) return std::nullopt;
  if (meaning == kAnyParity) return Mirror{std::nullopt, value.where()};
  return Mirror{meaning == kEven ? Parity::even : Parity::odd, value.where()};
}

DomainAxis read_axis(const Value& value, Scope& scope) {
  if (value.is_list()) value.fail("a domain axis is written {range: [low, high], boundary: pml}");
  const Record record(value, fmt::format("domain axis '{}'", value.key()), {"range", "boundary", "symmetry"});
  const std::vector<Value> ends = record["range"].items(2, "[low, high]");
  DomainAxis axis{{scope.real(ends[0], Quantity::length), scope.real(ends[1], Quantity::length)}, {}};
  if (!(axis.range.width() > 0)) {
    record["range"].fail(
        "'range' must run from a lower to a higher value; for a uniform axis, leave the axis out");
  }
  const Value boundary = record["boundary"];
  const auto sides =
      boundary.is_list() ? boundary.items(2, "[low side, high side]") : std::vector{boundary, boundary};
  axis.boundary = {read_boundary(sides[0]), read_boundary(sides[1])};
  if ((axis.boundary[0] == Boundary::periodic) != (axis.boundary[1] == Boundary::periodic)) {
    boundary.fail("'periodic' joins the two sides of an axis, so it must be given for both");
  }
  if (const auto symmetry = record.find("symmetry")) axis.mirror = read_mirror(*symmetry);
  return axis;
}

/// One value for all axes, a map by axis, or a list of three.
std::array<std::optional<Value>, 3> per_axis(const std::optional<Value>& value, const Domain& domain) {
  std::array<std::optional<Value>, 3> result{value, value, value};
  if (value && value->is_list()) {
    const std::vector<Value> items = value->items(3, "[x, y, z]");
    std::copy(items.begin(), items.end(), result.begin());
  } else if (value && value->is_map()) {
    const Record record(*value, fmt::format("'{}'", value->key()), kAxisKeys);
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
  Refinement refinement{read_box(record, scope), {}};
  const auto steps = per_axis(record["step"], domain);
  for (const Axis a : kAxes) {
    const std::optional<Value> span = record.find(kAxisKeys[a]);
    if (span && (!domain[a] || intersection(refinement.region[a], domain[a]->range).width() < 0))
      span->fail(fmt::format("this region misses the domain along {}; move it or remove it", axis_name(a)));
    if (span && !steps[a])
      span->fail(fmt::format("'step' has no value for {}; add one, or remove this", axis_name(a)));
    if (steps[a] && (span || !record["step"].is_scalar()))
      refinement.step[a] = scope.positive(*steps[a], Quantity::length);
  }
  if (refinement.step == decltype(refinement.step){})
    value.fail("a region of 'refine' needs a span along x, y or z");
  return refinement;
}

}  // namespace

Domain read_domain(const Value& value, Scope& scope) {
  const Record record(value, "'domain'", kAxisKeys);
  Domain domain;
  for (const Axis a : kAxes) {
    if (const auto axis = record.find(kAxisKeys[a])) domain[a] = read_axis(*axis, scope);
  }
  if (!domain[0] && !domain[1] && !domain[2]) {
    value.fail("'domain' needs at least one axis, such as z: {range: [-1, 1], boundary: pml}");
  }
  return domain;
}

GridSettings read_grid(const Value& value, const Domain& domain, Scope& scope) {
  const Record record(value, "'grid'", {"step", "cells_per_wavelength", "refine", "pml_cells"});
  const auto steps = per_axis(record.find("step"), domain);
  const auto pml_cells = per_axis(record.find("pml_cells"), domain);
  GridSettings grid;
  grid.where = value.where();
  for (const Axis a : kAxes) {
    if (steps[a]) grid.step[a] = scope.positive(*steps[a], Quantity::length);
    if (pml_cells[a]) grid.pml_cells[a] = scope.whole(*pml_cells[a], kFewestPmlCells, kMostPmlCells);
  }
  if (const auto density = record.find("cells_per_wavelength")) {
    if (std::all_of(kAxes.begin(), kAxes.end(), [&](Axis a) { return steps[a] || !domain[a]; }))
      record.forbid_both("step", "cells_per_wavelength", "keep one, or give 'step' for only some axes");
    grid.cells_per_wavelength = scope.positive(*density, Quantity::number);
    if (*grid.cells_per_wavelength < kFewestCellsPerWavelength)
      density->fail("a wave needs at least 4 cells per wavelength, and 20 is usual");
  }
  if (const auto regions = record.find("refine")) {
    for (const Value& region : regions->items())
      grid.refinements.push_back(read_refinement(region, domain, scope));
  }
  return grid;
}

RealVector read_point(const Value& value, const Domain& domain, Scope& scope) {
  RealVector point = scope.real_vector(value, Quantity::length);
  for (const Axis a : kAxes) {
    if (!domain[a]) continue;
    const Interval range = domain[a]->range;

    // How deep a PML is, only the grid knows.
    const bool may_leave =
        domain[a]->is_periodic() || domain[a]->boundary[point[a] < range.low ? 0 : 1] == Boundary::pml;
    const double excess = std::max(range.low - point[a], point[a] - range.high) / range.width();
    if (excess > (may_leave ? 1000 : kRangeSlack)) {
      const Notation& notation = scope.notation();
      value.fail(fmt::format(
          "this point has {} = {}, outside the domain's range from {} to {}; move it or widen the range",
          axis_name(a), notation.length_text(point[a]), notation.length_text(range.low),
          notation.length_text(range.high)));
    }
    if (excess <= kRangeSlack) point[a] = std::clamp(point[a], range.low, range.high);
  }
  return point;
}

}  // namespace afdfd
