#include "input/spectral_data.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/constants.hpp"
#include "input/text_table.hpp"
#include "input/units.hpp"

namespace afdfd {
namespace {

/// Repeated rows that differ by less than this share are the same measurement, rounded twice.
constexpr double kDisputedShare = 0.02;

Interval band_between(double p, double q, const SpectralUnit& unit) {
  return {unit.to_hertz(unit.is_wavelength ? q : p), unit.to_hertz(unit.is_wavelength ? p : q)};
}

/// In a title, "in" is seldom the inch.
std::map<std::string, SpectralUnit> units_by_plain_symbol() {
  std::map<std::string, SpectralUnit> units;
  for (const Quantity quantity : {Quantity::length, Quantity::frequency}) {
    for (const std::string& symbol : unit_symbols(quantity)) {
      if (const auto unit = find_unit(symbol); unit && symbol != "in")
        units.emplace(plain_word(symbol), SpectralUnit{quantity == Quantity::length, unit->size});
    }
  }
  return units;
}

}  // namespace

double SpectralUnit::to_hertz(double value) const {
  return is_wavelength ? kSpeedOfLight / (value * size) : value * size;
}

double SpectralUnit::from_hertz(double hertz) const {
  return (is_wavelength ? kSpeedOfLight / hertz : hertz) / size;
}

std::optional<SpectralUnit> find_spectral_unit(const std::string& text) {
  const std::string word = plain_word(text);
  const auto is_one_of = [&](std::initializer_list<const char*> words) {
    return std::find(words.begin(), words.end(), word) != words.end();
  };
  if (is_one_of({"cm-1", "1/cm", "/cm"})) return SpectralUnit{false, 100 * kSpeedOfLight};
  if (is_one_of({"a", "angstrom", "angstroms"})) return SpectralUnit{true, 1e-10};
  if (word.starts_with("micron") || word.starts_with("micromet")) return SpectralUnit{true, 1e-6};
  if (word.starts_with("nanomet")) return SpectralUnit{true, 1e-9};
  if (word.starts_with("millimet")) return SpectralUnit{true, 1e-3};
  if (is_one_of({"meter", "meters", "metre", "metres"})) return SpectralUnit{true, 1};
  static const std::map<std::string, SpectralUnit> by_symbol = units_by_plain_symbol();
  if (const auto found = by_symbol.find(word); found != by_symbol.end()) return found->second;
  return std::nullopt;
}

std::string doubt_of_prefix(const std::string& text) {
  for (const auto& [written, meaning, taken] :
       {std::array{"mHz", "millihertz", "MHz"}, {"MeV", "megaelectronvolts", "meV"}}) {
    if (text.find(written) != std::string::npos)
      return fmt::format("'{}' means {}; if {} is meant, write 'unit: {}'", written, meaning, taken, taken);
  }
  return "";
}

DataCurve DataCurve::through(std::vector<Reading> readings, const SpectralUnit& unit) {
  std::stable_sort(readings.begin(), readings.end(),
                   [](const Reading& p, const Reading& q) { return p.position < q.position; });
  if (const Reading& first = readings.front(); first.position <= 0) {
    throw InputError(first.where,
                     fmt::format("a {} must be above zero, and {:g} is not; remove this row",
                                 unit.is_wavelength ? "wavelength" : "frequency", first.position));
  }
  DataCurve curve{band_between(readings.front().position, readings.back().position, unit), {}};
  std::vector<double> positions;
  std::vector<double> values;
  for (std::size_t first = 0, end = 0; first < readings.size(); first = end) {
    double sum = 0;
    double spread = 0;
    for (; end < readings.size() && readings[end].position == readings[first].position; ++end) {
      sum += readings[end].value;
      spread = std::max(spread, std::abs(readings[end].value - readings[first].value));
    }
    positions.push_back(readings[first].position);
    values.push_back(sum / static_cast<double>(end - first));
    if (spread <= kDisputedShare * std::abs(values.back())) continue;
    curve.disputes.push_back({band_between(readings[first > 0 ? first - 1 : 0].position,
                                           readings[std::min(end, readings.size() - 1)].position, unit),
                              readings[end - 1].where});
  }
  curve.at = [positions, values, unit](double hertz) {
    const double position = unit.from_hertz(hertz);
    const auto above = std::upper_bound(positions.begin(), positions.end(), position) - positions.begin();
    if (above == 0 || above == std::ssize(positions)) return above == 0 ? values.front() : values.back();
    return std::lerp(values[above - 1], values[above],
                     (position - positions[above - 1]) / (positions[above] - positions[above - 1]));
  };
  return curve;
}

Complex SpectralData::permittivity(double hertz) const {
  const double value = real.at(hertz);
  const double lost = loss ? loss->at(hertz) : 0;
  if (form == Form::n_and_k) return value < 0 ? NAN : Complex(value, -lost) * Complex(value, -lost);
  return {value, -lost * (form == Form::epsilon ? 1 : std::abs(value))};
}

}  // namespace afdfd
