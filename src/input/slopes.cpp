#include "input/slopes.hpp"

#include <map>

#include "core/degrees.hpp"

namespace afdfd {
namespace {

using In = const Complex*;

Complex square(Complex z) { return z * z; }

Complex of_step(In /*a*/, In /*d*/) { return 0; }

Complex of_power(In a, In d) {
  static const Operation& power = *find_operation("^");
  const auto raise = [&](Complex exponent) { return power.apply(std::array{a[0], exponent}.data()); };
  return (d[0] == 0.0 ? 0 : a[1] * raise(a[1] - 1.0) * d[0]) +
         (d[1] == 0.0 ? 0 : raise(a[1]) * std::log(a[0]) * d[1]);
}

Complex of_log(In a, In d) { return d[0] / a[0]; }
Complex of_asin(In a, In d) { return d[0] / std::sqrt(1.0 - square(a[0])); }
Complex of_atan(In a, In d) { return d[0] / (1.0 + square(a[0])); }
Complex of_atan2(In a, In d) { return (a[1] * d[0] - a[0] * d[1]) / (square(a[0]) + square(a[1])); }
/// Half that of |a|².
double along(In a, In d) { return (std::conj(a[0]) * d[0]).real(); }

// At a kink, the slope is that of the side to which the value belongs.
// clang-format off
const std::map<std::string_view, Slope> kSlopes{
    {"+",      [](In, In d) { return d[0] + d[1]; }},
    {"-",      [](In, In d) { return d[0] - d[1]; }},
    {"*",      [](In a, In d) { return d[0] * a[1] + a[0] * d[1]; }},
    {"/",      [](In a, In d) { return (d[0] - a[0] / a[1] * d[1]) / a[1]; }},
    {"^",      of_power},
    {"pow",    of_power},
    {"negate", [](In, In d) { return -d[0]; }},
    {"if",     [](In a, In d) { return a[0] != 0.0 ? d[1] : d[2]; }},
    {"sqrt",   [](In a, In d) { return d[0] / (2.0 * std::sqrt(a[0] + Complex(0, 0))); }},
    {"exp",    [](In a, In d) { return std::exp(a[0]) * d[0]; }},
    {"log",    of_log},
    {"ln",     of_log},
    {"log10",  [](In a, In d) { return of_log(a, d) / std::numbers::ln10; }},
    {"log2",   [](In a, In d) { return of_log(a, d) / std::numbers::ln2; }},
    {"sin",    [](In a, In d) { return std::cos(a[0]) * d[0]; }},
    {"cos",    [](In a, In d) { return -std::sin(a[0]) * d[0]; }},
    {"tan",    [](In a, In d) { return d[0] / square(std::cos(a[0])); }},
    {"asin",   of_asin},
    {"acos",   [](In a, In d) { return -of_asin(a, d); }},
    {"atan",   of_atan},
    {"atan2",  of_atan2},
    {"sind",   [](In a, In d) { return kRadiansPerDegree * cosd(a[0].real()) * d[0]; }},
    {"cosd",   [](In a, In d) { return -kRadiansPerDegree * sind(a[0].real()) * d[0]; }},
    {"tand",   [](In a, In d) { return kRadiansPerDegree * d[0] / square(cosd(a[0].real())); }},
    {"asind",  [](In a, In d) { return of_asin(a, d) / kRadiansPerDegree; }},
    {"acosd",  [](In a, In d) { return -of_asin(a, d) / kRadiansPerDegree; }},
    {"atand",  [](In a, In d) { return of_atan(a, d) / kRadiansPerDegree; }},
    {"atan2d", [](In a, In d) { return of_atan2(a, d) / kRadiansPerDegree; }},
    {"sinh",   [](In a, In d) { return std::cosh(a[0]) * d[0]; }},
    {"cosh",   [](In a, In d) { return std::sinh(a[0]) * d[0]; }},
    {"tanh",   [](In a, In d) { return (1.0 - square(std::tanh(a[0]))) * d[0]; }},
    {"asinh",  [](In a, In d) { return d[0] / std::sqrt(square(a[0]) + 1.0); }},
    {"acosh",  [](In a, In d) { return d[0] / std::sinh(std::acosh(a[0])); }},
    {"atanh",  [](In a, In d) { return d[0] / (1.0 - square(a[0])); }},
    {"erf",    [](In a, In d) { return 2 * std::numbers::inv_sqrtpi * std::exp(-square(a[0])) * d[0]; }},
    {"abs",    [](In a, In d) { return Complex(a[0] == 0.0 ? d[0].real() : along(a, d) / std::abs(a[0])); }},
    {"real",   [](In, In d) { return Complex(d[0].real()); }},
    {"imag",   [](In, In d) { return Complex(d[0].imag()); }},
    {"conj",   [](In, In d) { return std::conj(d[0]); }},
    {"arg",    [](In a, In d) { return Complex(of_log(a, d).imag()); }},
    {"phase",  [](In a, In d) { return Complex(of_log(a, d).imag() / kRadiansPerDegree); }},
    {"sign",   [](In a, In d) { return a[0] == 0.0 ? a[0] : kJ * of_log(a, d).imag() * a[0] / std::abs(a[0]); }},
    {"mod",    [](In a, In d) { return d[0] - d[1] * std::floor(a[0].real() / a[1].real()); }},
    {"hypot",  [](In a, In d) { return Complex((along(a, d) + along(a + 1, d + 1)) / std::hypot(std::abs(a[0]), std::abs(a[1]))); }},
    {"min",    [](In a, In d) { return a[1].real() < a[0].real() ? d[1] : d[0]; }},
    {"max",    [](In a, In d) { return a[0].real() < a[1].real() ? d[1] : d[0]; }},
    {"floor",  of_step}, {"ceil", of_step}, {"round", of_step},
    {"<",      of_step}, {">",    of_step}, {"<=",    of_step}, {">=", of_step},
};
// clang-format on

}  // namespace

Slope slope_of(const Operation& operation) { return kSlopes.at(operation.name); }

}  // namespace afdfd
