#include <fmt/core.h>

#include <algorithm>

#include "input/scene_limits.hpp"
#include "input/sections.hpp"

namespace afdfd {
namespace {

constexpr double kFewestCellsPerWavelength = 4;
constexpr int kFewestPmlCells = 2;
constexpr Interval kAnyRange{-1e30, 1e30};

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

Interval read_range(const Value& value, Scope& scope) {
  const std::vector<Value> ends = value.items(2, "[low, high]");
  Interval range;
  read_all([&] { range.low = scope.real(ends[0], Quantity::length); },
           [&] { range.high = scope.real(ends[1], Quantity::length); });
  if (!(range.width() > 0))
    value.fail("'range' must run from a lower to a higher value; for a uniform axis, leave the axis out");
  if (std::isinf(range.width())) value.fail("'range' must have a finite width");
  return range;
}

std::array<Boundary, 2> read_boundaries(const Value& value) {
  const auto sides = value.is_list() ? value.items(2, "[low side, high side]") : std::vector{value, value};
  std::array<Boundary, 2> boundaries{};
  read_each(kSides, [&](Side side) { boundaries[side] = read_boundary(sides[side]); });
  if ((boundaries[0] == Boundary::periodic) != (boundaries[1] == Boundary::periodic))
    value.fail("'periodic' joins the two sides of an axis, so it must be given for both");
  return boundaries;
}

DomainAxis read_axis(const Value& value, Scope& scope) {
  if (value.is_list()) value.fail("a domain axis is written {range: [low, high], boundary: pml}");
  const Record record(value, fmt::format("domain axis '{}'", value.key()), {"range", "boundary", "symmetry"});
  DomainAxis axis;
  read_all([&] { axis.range = read_range(record["range"], scope); },
           [&] { axis.boundary = read_boundaries(record["boundary"]); },
           [&] {
             if (const auto symmetry = record.find("symmetry")) axis.mirror = read_mirror(*symmetry);
           });
  return axis;
}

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

Domain read_domain(const Record& scene, Scope& scope, Errors& errors) {
  Domain domain;
  domain.fill(DomainAxis{kAnyRange, {Boundary::pml, Boundary::pml}});
  const bool is_read = errors.attempt([&] {
    const Record record(scene["domain"], "'domain'", kAxisKeys);
    if (!record.find("x") && !record.find("y") && !record.find("z"))
      record.lacks(record.where(),
                   "'domain' needs at least one axis, such as z: {range: [-1, 1], boundary: pml}");
    read_each(kAxes, [&](Axis a) {
      const std::optional<Value> axis = record.find(kAxisKeys[a]);
      if (!axis && !record.is_whole()) skip_follow_on();
      domain[a] = axis ? std::optional(read_axis(*axis, scope)) : std::nullopt;
    });
  });
  if (!is_read) scope.lose(ScenePart::domain);
  return domain;
}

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
