#include "input/enclosure.hpp"

#include <algorithm>
#include <map>

#include "core/constants.hpp"
#include "model/solid.hpp"

namespace afdfd {
namespace {

using Op = const Operation&;
using Ranges = const Enclosure*;

constexpr Enclosure kAnything{kWholeAxis, true};
constexpr Enclosure kNothing{kNoSpan, true};

bool holds_zero(const Interval& span) { return span.low <= 0 && span.high >= 0; }

Interval sizes_in(const Interval& span) {
  return {std::max({0.0, span.low, -span.high}), std::max(-span.low, span.high)};
}

/// For an operation that only rises or only falls with each argument.
Enclosure at_corners(Op op, const Interval& first, const Interval& second = {}) {
  Interval values = kNoSpan;
  for (const double p : {first.low, first.high}) {
    for (const double q : {second.low, second.high}) {
      const double value = op.apply(std::array<Complex, 2>{p, q}.data()).real();
      if (std::isnan(value)) return kAnything;
      values = hull(values, {value, value});
      if (second.low == second.high) break;
    }
  }
  return {values};
}

Enclosure within_domain(Op op, const Interval& domain, const Interval& first, const Interval& second = {}) {
  const Interval part = intersection(first, domain);
  if (part.low > part.high) return kNothing;
  Enclosure result = at_corners(op, part, second);
  result.has_holes = result.has_holes || part != first;
  return result;
}

Enclosure monotone(Op op, Ranges a) {
  return at_corners(op, a[0].values, op.arity > 1 ? a[1].values : Interval{});
}
Enclosure from_zero(Op op, Ranges a) { return within_domain(op, {0, kInfinity}, a[0].values); }
Enclosure from_one(Op op, Ranges a) { return within_domain(op, {1, kInfinity}, a[0].values); }
Enclosure up_to_one(Op op, Ranges a) { return within_domain(op, {-1, 1}, a[0].values); }
Enclosure by_size(Op op, Ranges a) {
  return at_corners(op, sizes_in(a[0].values), op.arity > 1 ? sizes_in(a[1].values) : Interval{});
}
Enclosure quotient(Op op, Ranges a) { return holds_zero(a[1].values) ? kAnything : monotone(op, a); }

Enclosure raised(Op op, Ranges a) {
  const Interval base = a[0].values;
  const Interval exponent = a[1].values;
  if (exponent.width() > 0) return base.low > 0 ? monotone(op, a) : kAnything;
  if (exponent.low != std::round(exponent.low)) return within_domain(op, {0, kInfinity}, base, exponent);
  if (std::fmod(exponent.low, 2) == 0) return at_corners(op, sizes_in(base), exponent);
  return exponent.low < 0 && holds_zero(base) ? kAnything : monotone(op, a);
}

/// Whether a span holds the angle that is this share of a turn, or one that is whole turns from it.
bool holds_angle(const Interval& span, double turn, double share) {
  return std::floor(span.high / turn - share) >= span.low / turn - share;
}

double turn_of(Op op) { return op.name.ends_with('d') ? 360 : 2 * kPi; }

Enclosure sinusoid(Op op, Ranges a) {
  const double crest = op.name.starts_with("sin") ? 0.25 : 0;
  Enclosure result = monotone(op, a);
  if (holds_angle(a[0].values, turn_of(op), crest)) result.values.high = 1;
  if (holds_angle(a[0].values, turn_of(op), crest + 0.5)) result.values.low = -1;
  return result;
}

Enclosure tangent(Op op, Ranges a) {
  return holds_angle(a[0].values, turn_of(op) / 2, 0.5) ? kAnything : monotone(op, a);
}

Enclosure bearing(Op op, Ranges a) {
  const bool crosses_cut = holds_zero(a[0].values) && a[1].values.low <= 0;
  return crosses_cut ? Enclosure{{-turn_of(op) / 2, turn_of(op) / 2}} : monotone(op, a);
}

Enclosure modulus(Op op, Ranges a) {
  const Interval period = a[1].values;
  if (holds_zero(period)) return kAnything;
  const bool is_one_tooth = period.width() == 0 && std::floor(a[0].values.low / period.low) ==
                                                       std::floor(a[0].values.high / period.low);
  return is_one_tooth ? monotone(op, a) : Enclosure{hull(period, {})};
}

Enclosure branch(Op /*op*/, Ranges a) {
  if (a[0].is_empty()) return kNothing;
  Enclosure result{kNoSpan, a[0].has_holes};
  const auto include = [&](const Enclosure& one) {
    result = {hull(result.values, one.values), result.has_holes || one.has_holes};
  };
  if (a[0].values != Interval{}) include(a[1]);
  if (holds_zero(a[0].values)) include(a[2]);
  return result;
}

Enclosure unbounded(Op /*op*/, Ranges /*a*/) { return kAnything; }

// clang-format off
const std::map<std::string_view, Enclosure (*)(Op, Ranges)> kEnclosureRules{
    {"+", monotone}, {"-", monotone}, {"*", monotone}, {"negate", monotone}, {"/", quotient},
    {"<", monotone}, {">", monotone}, {"<=", monotone}, {">=", monotone}, {"min", monotone}, {"max", monotone},
    {"^", raised}, {"pow", raised}, {"exp", monotone}, {"erf", monotone}, {"if", branch}, {"mod", modulus},
    {"sqrt", from_zero}, {"log", from_zero}, {"ln", from_zero}, {"log10", from_zero}, {"log2", from_zero},
    {"sin", sinusoid}, {"cos", sinusoid}, {"sind", sinusoid}, {"cosd", sinusoid}, {"tan", tangent}, {"tand", tangent},
    {"asin", up_to_one}, {"acos", up_to_one}, {"asind", up_to_one}, {"acosd", up_to_one},
    {"atan", monotone}, {"atand", monotone}, {"atan2", bearing}, {"atan2d", bearing},
    {"sinh", monotone}, {"cosh", by_size}, {"tanh", monotone},
    {"asinh", monotone}, {"acosh", from_one}, {"atanh", up_to_one},
    {"abs", by_size}, {"hypot", by_size}, {"real", monotone}, {"imag", monotone}, {"conj", monotone},
    {"sign", monotone}, {"floor", monotone}, {"ceil", monotone}, {"round", monotone},
};
// clang-format on

}  // namespace

EnclosureRule::EnclosureRule(const Operation& operation)
    : operation_(&operation),
      rule_(kEnclosureRules.contains(operation.name) ? kEnclosureRules.at(operation.name) : unbounded) {}

Enclosure EnclosureRule::operator()(const Enclosure* arguments) const {
  if (rule_ == branch) return branch(*operation_, arguments);
  bool has_holes = false;
  for (const Enclosure& argument : std::span(arguments, operation_->arity)) {
    if (argument.is_empty()) return kNothing;
    has_holes = has_holes || argument.has_holes;
  }
  const Enclosure result = rule_(*operation_, arguments);
  return {result.values, has_holes || result.has_holes};
}

}  // namespace afdfd
