#include "input/units.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/constants.hpp"
#include "core/degrees.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

/// e/h, which is exact in the SI.
constexpr double kHertzPerElectronVolt = 1.602176634e-19 / 6.62607015e-34;
constexpr double kVacuumPermeability = kVacuumImpedance / kSpeedOfLight;

constexpr auto kUnits = std::to_array<Unit>({
    {"km", Quantity::length, 1e3},
    {"m", Quantity::length, 1},
    {"cm", Quantity::length, 1e-2},
    {"mm", Quantity::length, 1e-3},
    {"um", Quantity::length, 1e-6},
    {"nm", Quantity::length, 1e-9},
    {"pm", Quantity::length, 1e-12},
    {"in", Quantity::length, 0.0254},
    {"mil", Quantity::length, 25.4e-6},
    {"Hz", Quantity::frequency, 1},
    {"kHz", Quantity::frequency, 1e3},
    {"MHz", Quantity::frequency, 1e6},
    {"GHz", Quantity::frequency, 1e9},
    {"THz", Quantity::frequency, 1e12},
    {"PHz", Quantity::frequency, 1e15},
    {"eV", Quantity::frequency, kHertzPerElectronVolt},
    {"meV", Quantity::frequency, 1e-3 * kHertzPerElectronVolt},
    {"min", Quantity::time, 60},
    {"s", Quantity::time, 1},
    {"ms", Quantity::time, 1e-3},
    {"us", Quantity::time, 1e-6},
    {"ns", Quantity::time, 1e-9},
    {"ps", Quantity::time, 1e-12},
    {"fs", Quantity::time, 1e-15},
    {"as", Quantity::time, 1e-18},
    {"deg", Quantity::angle, 1},
    {"°", Quantity::angle, 1},
    {"rad", Quantity::angle, 1 / kRadiansPerDegree},
    {"S/m", Quantity::conductivity, 1},
    {"mS/m", Quantity::conductivity, 1e-3},
    {"kS/m", Quantity::conductivity, 1e3},
    {"MS/m", Quantity::conductivity, 1e6},
    {"S/cm", Quantity::conductivity, 100},
    {"/s", Quantity::frequency, 1},
    {"T", Quantity::magnetic_field, 1},
    {"mT", Quantity::magnetic_field, 1e-3},
    {"uT", Quantity::magnetic_field, 1e-6},
    {"nT", Quantity::magnetic_field, 1e-9},
    {"G", Quantity::magnetic_field, 1e-4},
    {"kG", Quantity::magnetic_field, 0.1},
    {"Oe", Quantity::magnetic_field, 1e-4},
    {"kOe", Quantity::magnetic_field, 0.1},
    {"A/m", Quantity::magnetic_field, kVacuumPermeability},
    {"kA/m", Quantity::magnetic_field, 1e3 * kVacuumPermeability},
    {"MA/m", Quantity::magnetic_field, 1e6 * kVacuumPermeability},
    {"m^-3", Quantity::density, 1},
    {"cm^-3", Quantity::density, 1e6},
    {"m⁻³", Quantity::density, 1},
    {"cm⁻³", Quantity::density, 1e6},
    {"/m^3", Quantity::density, 1},
    {"/cm^3", Quantity::density, 1e6},
});

/// With one spelling of micro and of degrees.
std::string plain_symbol(std::string_view symbol) {
  std::string plain(symbol);
  for (const std::string_view micro : {"\u00b5", "\u03bc", "\u039c"}) {
    if (plain.starts_with(micro)) plain.replace(0, micro.size(), "u");
  }
  return plain == "\u00ba" || plain == "\u02da" ? "°" : plain;
}

}  // namespace

Units Units::of(Quantity quantity) {
  Units units;
  if (quantity == Quantity::length) units.power[kLength] = 1;
  if (quantity == Quantity::frequency) units.power[kTime] = -1;
  if (quantity == Quantity::time) units.power[kTime] = 1;
  if (quantity == Quantity::angle) units.power[kAngle] = 1;
  if (quantity == Quantity::conductivity) units.power[kConductivity] = 1;
  if (quantity == Quantity::magnetic_field) units.power[kMagneticField] = 1;
  if (quantity == Quantity::density) units.power[kDensity] = 1;
  return units;
}

std::string Units::description() const {
  constexpr auto kNames =
      std::to_array<std::pair<Quantity, const char*>>({{Quantity::number, "a plain number"},
                                                       {Quantity::length, "a length"},
                                                       {Quantity::frequency, "a frequency"},
                                                       {Quantity::time, "a time"},
                                                       {Quantity::angle, "an angle"},
                                                       {Quantity::conductivity, "a conductivity"},
                                                       {Quantity::magnetic_field, "a magnetic field"},
                                                       {Quantity::density, "a density"}});
  for (const auto& [quantity, name] : kNames) {
    if (is(quantity)) return name;
  }
  if (product(of(Quantity::length), of(Quantity::length)).power == power) return "an area";
  return power[kElectrical] != 0 ? "a field, power or energy" : "a mixture of units";
}

Units product(const Units& a, const Units& b, int power) {
  Units result{a.power, a.certain && b.certain, a.has_unsure_angle || b.has_unsure_angle};
  result.size = a.size * std::pow(b.size, power);
  for (std::size_t n = 0; n < result.power.size(); ++n) result.power[n] += power * b.power[n];
  // A chain of parameters could raise a power until it overflows.
  const auto is_absurd = [](int exponent) { return std::abs(exponent) > 1000; };
  return std::any_of(result.power.begin(), result.power.end(), is_absurd) ? Units{{}, false} : result;
}

std::optional<Unit> find_unit(std::string_view symbol) {
  const std::string plain = plain_symbol(symbol);
  const auto* found =
      std::find_if(kUnits.begin(), kUnits.end(), [&](const Unit& unit) { return unit.symbol == plain; });
  return found == kUnits.end() ? std::nullopt : std::optional(*found);
}

std::vector<Unit> units_spelled_like(std::string_view symbol) {
  const std::string plain = lower_case(plain_symbol(symbol));
  std::vector<Unit> alike;
  for (const Unit& unit : kUnits) {
    if (unit.symbol.size() == plain.size() && lower_case(std::string(unit.symbol)) == plain)
      alike.push_back(unit);
  }
  return alike;
}

std::optional<Unit> find_unit_in_any_case(std::string_view symbol) {
  if (const std::optional<Unit> exact = find_unit(symbol)) return exact;
  const std::vector<Unit> alike = units_spelled_like(symbol);
  if (alike.size() != 1) return std::nullopt;
  const Unit& unit = alike.front();
  const bool changes_prefix =
      std::string_view("mMpP").find(symbol[0]) != std::string_view::npos && symbol[0] != unit.symbol[0];
  // Nobody measures in megametres or petaseconds, but Mm is written with care.
  const bool is_harmless =
      symbol != "Mm" && (unit.quantity == Quantity::length || unit.quantity == Quantity::time);
  return !changes_prefix || is_harmless ? std::optional(unit) : std::nullopt;
}

std::string advice_on_unit(std::string_view symbol, std::optional<Quantity> quantity) {
  std::vector<std::string> alike;
  for (const Unit& unit : units_spelled_like(symbol)) {
    if (!quantity || unit.quantity == quantity) alike.push_back(fmt::format("'{}'", unit.symbol));
  }
  if (alike.empty()) return suggestion(symbol, unit_symbols(quantity));
  return fmt::format(
      "; did you mean {}? Letter case matters here, since {}", format_choices(alike),
      symbol[0] == 'p' || symbol[0] == 'P' ? "p is pico and P is peta" : "m is milli and M is mega");
}

std::vector<std::string> unit_symbols(std::optional<Quantity> quantity) {
  std::vector<std::string> symbols;
  for (const Unit& unit : kUnits) {
    if (!quantity || unit.quantity == quantity) symbols.emplace_back(unit.symbol);
  }
  return symbols;
}

}  // namespace afdfd
