#include <fmt/core.h>

#include <algorithm>

#include "input/sections.hpp"

namespace afdfd {
namespace {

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
