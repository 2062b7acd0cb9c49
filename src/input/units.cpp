#include "input/units.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "core/degrees.hpp"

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
    if (of(quantity).power == power) return name;
  }
  return "a mixture of units";
}

Units product(const Units& a, const Units& b, int power) {
  Units result{a.power, a.certain && b.certain};
  for (std::size_t n = 0; n < result.power.size(); ++n) result.power[n] += power * b.power[n];
  return result;
}

std::optional<Unit> find_unit(std::string_view symbol) {
  std::string plain(symbol);
  for (const std::string_view micro : {"\u00b5", "\u03bc"}) {
    if (plain.starts_with(micro)) plain.replace(0, micro.size(), "u");
  }
  const auto* found =
      std::find_if(kUnits.begin(), kUnits.end(), [&](const Unit& unit) { return unit.symbol == plain; });
  return found == kUnits.end() ? std::nullopt : std::optional(*found);
}

std::vector<std::string> unit_symbols(std::optional<Quantity> quantity) {
  std::vector<std::string> symbols;
  for (const Unit& unit : kUnits) {
    if (!quantity || unit.quantity == quantity) symbols.emplace_back(unit.symbol);
  }
  return symbols;
}

}  // namespace afdfd
