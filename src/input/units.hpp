#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace afdfd {

/// What a key expects.
enum class Quantity { number, length, frequency, time, angle, conductivity, magnetic_field, density };

/// The units that a value was written with. A bare number has none, and suits any key.
struct Units {
  /// `kElectrical` is that of a result in volts, watts or joules, for which a scene has no unit.
  enum Base { kLength, kTime, kAngle, kConductivity, kMagneticField, kDensity, kElectrical, kBases };

  std::array<int, kBases> power{};
  /// False once a bare parameter or a coordinate is involved, since those may stand for anything.
  bool certain = true;
  /// Whether a bare number in it could be meant as degrees or as radians.
  bool has_unsure_angle = false;
  /// Whether it is a frequency that was written as an energy, and not multiplied since.
  bool is_energy = false;
  /// Of the unit that it was written in, against that of a bare number: 1000 for kHz.
  double size = 1;

  static Units of(Quantity quantity);
  bool is(Quantity quantity) const { return power == of(quantity).power; }
  bool is_bare() const { return power == std::array<int, kBases>{}; }
  /// As in "a length".
  std::string description() const;
};

/// The units of `a` times `b` to a power.
Units product(const Units& a, const Units& b, int power = 1);

struct Unit {
  std::string_view symbol;
  Quantity quantity;
  /// In metres, hertz, seconds, degrees, S/m, tesla or m⁻³. H and M count as μ₀H and μ₀M.
  double size;
};

std::optional<Unit> find_unit(std::string_view symbol);
/// Those that differ from it at most in letter case.
std::vector<Unit> units_spelled_like(std::string_view symbol);
/// In any letter case, unless that leaves open whether it is milli or mega, or pico or peta.
std::optional<Unit> find_unit_in_any_case(std::string_view symbol);
/// For a symbol that is not found. It starts with "; ".
std::string advice_on_unit(std::string_view symbol, std::optional<Quantity> quantity = std::nullopt);

/// Of one quantity, or of all.
std::vector<std::string> unit_symbols(std::optional<Quantity> quantity = std::nullopt);

}  // namespace afdfd
