#include "input/operations.hpp"

#include <algorithm>
#include <limits>

#include "core/degrees.hpp"

namespace afdfd {
namespace {

using Arguments = const Complex*;
using enum UnitRule;

/// For what has no complex meaning. The NaN is reported where the value is used.
double real_only(Complex z) { return z.imag() == 0 ? z.real() : std::numeric_limits<double>::quiet_NaN(); }

/// On a branch cut, -0 would pick the other side: sqrt(-1) must be +j.
Complex above_cut(Complex z) { return {z.real(), z.imag() + 0.0}; }

/// Keeps real arithmetic real, infinities included.
Complex multiplied(Complex a, Complex b) {
  return a.imag() == 0 && b.imag() == 0 ? Complex(a.real() * b.real()) : a * b;
}
Complex over(Complex a, Complex b) {
  return a.imag() == 0 && b.imag() == 0 ? Complex(a.real() / b.real()) : a / b;
}

Complex raise(Complex base, Complex exponent) {
  if (exponent == 2.0) return multiplied(base, base);
  if (exponent == 0.5) return std::sqrt(above_cut(base));
  const bool whole = exponent.real() == std::round(exponent.real());
  if (base.imag() == 0 && exponent.imag() == 0 && (whole || base.real() >= 0))
    return std::pow(base.real(), exponent.real());
  return std::pow(above_cut(base), exponent);
}

/// `result`, unless the two arguments cannot be put in order.
Complex if_ordered(Arguments a, Complex result) {
  return std::isunordered(real_only(a[0]), real_only(a[1])) ? std::numeric_limits<double>::quiet_NaN()
                                                            : result;
}

Complex truth(bool holds, Arguments a) { return if_ordered(a, holds ? 1 : 0); }

Complex in_degrees(double radians) { return radians / kRadiansPerDegree; }

// clang-format off
const auto kOperations = std::to_array<Operation>({
    {"+",      2, same,     [](Arguments a) { return a[0] + a[1]; }},
    {"-",      2, same,     [](Arguments a) { return a[0] - a[1]; }},
    {"*",      2, multiply, [](Arguments a) { return multiplied(a[0], a[1]); }},
    {"/",      2, divide,   [](Arguments a) { return over(a[0], a[1]); }},
    {"^",      2, power,    [](Arguments a) { return raise(a[0], a[1]); }},
    {"<",      2, compare,  [](Arguments a) { return truth(a[0].real() < a[1].real(), a); }},
    {">",      2, compare,  [](Arguments a) { return truth(a[0].real() > a[1].real(), a); }},
    {"<=",     2, compare,  [](Arguments a) { return truth(a[0].real() <= a[1].real(), a); }},
    {">=",     2, compare,  [](Arguments a) { return truth(a[0].real() >= a[1].real(), a); }},
    {"negate", 1, same,     [](Arguments a) { return Complex() - a[0]; }},
    {"if",     3, choose,   [](Arguments a) { return std::isnan(a[0].real()) ? a[0] : a[0] != 0.0 ? a[1] : a[2]; }},
    {"pow",    2, power,    [](Arguments a) { return raise(a[0], a[1]); }},
    {"sqrt",   1, none,     [](Arguments a) { return std::sqrt(above_cut(a[0])); }},
    {"exp",    1, radians,  [](Arguments a) { return a[0].imag() == 0 ? std::exp(a[0].real()) : std::exp(a[0]); }},
    {"log",    1, none,     [](Arguments a) { return std::log(above_cut(a[0])); }},
    {"ln",     1, none,     [](Arguments a) { return std::log(above_cut(a[0])); }},
    {"log10",  1, none,     [](Arguments a) { return std::log10(above_cut(a[0])); }},
    {"log2",   1, none,     [](Arguments a) { return std::log(above_cut(a[0])) / std::numbers::ln2; }},
    {"sin",    1, radians,  [](Arguments a) { return a[0].imag() == 0 ? std::sin(a[0].real()) : std::sin(a[0]); }},
    {"cos",    1, radians,  [](Arguments a) { return a[0].imag() == 0 ? std::cos(a[0].real()) : std::cos(a[0]); }},
    {"tan",    1, radians,  [](Arguments a) { return std::tan(a[0]); }},
    {"asin",   1, none,     [](Arguments a) { return std::asin(a[0]); }},
    {"acos",   1, none,     [](Arguments a) { return std::acos(a[0]); }},
    {"atan",   1, none,     [](Arguments a) { return std::atan(a[0]); }},
    {"atan2",  2, compare,  [](Arguments a) { return Complex(std::atan2(real_only(a[0]), real_only(a[1]))); }},
    {"sind",   1, none,     [](Arguments a) { return Complex(sind(real_only(a[0]))); }},
    {"cosd",   1, none,     [](Arguments a) { return Complex(cosd(real_only(a[0]))); }},
    {"tand",   1, none,     [](Arguments a) { return Complex(sind(real_only(a[0])) / cosd(a[0].real())); }},
    {"asind",  1, none,     [](Arguments a) { return in_degrees(std::asin(real_only(a[0]))); }},
    {"acosd",  1, none,     [](Arguments a) { return in_degrees(std::acos(real_only(a[0]))); }},
    {"atand",  1, none,     [](Arguments a) { return in_degrees(std::atan(real_only(a[0]))); }},
    {"atan2d", 2, compare,  [](Arguments a) { return in_degrees(std::atan2(real_only(a[0]), real_only(a[1]))); }},
    {"sinh",   1, none,     [](Arguments a) { return std::sinh(a[0]); }},
    {"cosh",   1, none,     [](Arguments a) { return std::cosh(a[0]); }},
    {"tanh",   1, none,     [](Arguments a) { return std::tanh(a[0]); }},
    {"asinh",  1, none,     [](Arguments a) { return std::asinh(a[0]); }},
    {"acosh",  1, none,     [](Arguments a) { return std::acosh(a[0]); }},
    {"atanh",  1, none,     [](Arguments a) { return std::atanh(a[0]); }},
    {"erf",    1, none,     [](Arguments a) { return Complex(std::erf(real_only(a[0]))); }},
    {"abs",    1, same,     [](Arguments a) { return Complex(std::abs(a[0])); }},
    {"real",   1, same,     [](Arguments a) { return Complex(a[0].real()); }},
    {"imag",   1, same,     [](Arguments a) { return Complex(a[0].imag()); }},
    {"conj",   1, same,     [](Arguments a) { return std::conj(a[0]); }},
    {"arg",    1, none,     [](Arguments a) { return Complex(std::arg(above_cut(a[0]))); }},
    {"phase",  1, none,     [](Arguments a) { return in_degrees(a[0] == 0.0 ? std::nan("") : std::arg(above_cut(a[0]))); }},
    {"sign",   1, none,     [](Arguments a) { return a[0] == 0.0 ? a[0] : a[0] / std::abs(a[0]); }},
    {"floor",  1, same,     [](Arguments a) { return Complex(std::floor(real_only(a[0]))); }},
    {"ceil",   1, same,     [](Arguments a) { return Complex(std::ceil(real_only(a[0]))); }},
    {"round",  1, same,     [](Arguments a) { return Complex(std::round(real_only(a[0]))); }},
    {"mod",    2, same,     [](Arguments a) { return a[0] - a[1] * std::floor(real_only(a[0]) / real_only(a[1])); }},
    {"hypot",  2, same,     [](Arguments a) { return Complex(std::hypot(std::abs(a[0]), std::abs(a[1]))); }},
    {"min",    2, same,     [](Arguments a) { return if_ordered(a, std::min(a[0].real(), a[1].real())); }},
    {"max",    2, same,     [](Arguments a) { return if_ordered(a, std::max(a[0].real(), a[1].real())); }},
});
// clang-format on

}  // namespace

const Operation* find_operation(std::string_view name) {
  const auto* found = std::find_if(kOperations.begin(), kOperations.end(),
                                   [&](const Operation& o) { return o.name == name; });
  return found == kOperations.end() ? nullptr : found;
}

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const auto* operation = find_operation("if"); operation != kOperations.end(); ++operation) {
    names.emplace_back(operation->name);
  }
  return names;
}

}  // namespace afdfd
