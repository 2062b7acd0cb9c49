#include "monitors/formula_values.hpp"

#include <algorithm>

#include "core/constants.hpp"

namespace afdfd {
namespace {

/// The share of a field that a PML of the usual depth sends back. A solve's own error is smaller.
constexpr double kEcho = 1e-6;

/// The result that a path names, or names an element of.
const Result& result_holding(std::string_view path, const Row& row) {
  while (row.find(path) == nullptr) path = path.substr(0, path.rfind('.'));
  return *row.find(path);
}

/// The greatest value of its kind: in the same monitor, in any if it is a power, or in the incident wave.
double yardstick_of(const Result& result, const Row& row, const Excitation& source) {
  double greatest = 0;
  if (!source.plane_waves.empty() && (result.unit == "1" || result.unit == "V/m")) greatest = 1;
  if (!source.plane_waves.empty() && result.unit == "A/m") greatest = 1 / kVacuumImpedance;
  for (const Result& other : row.results) {
    const bool is_power = result.unit.starts_with('W') && result.path.back() == "power";
    if ((other.path[0] != result.path[0] && !is_power) || other.unit != result.unit) continue;
    for (const Complex value : other.values) greatest = std::max(greatest, std::abs(value));
  }
  return greatest;
}

double noise_in(const std::string& path, const Row& row, const Excitation& source) {
  const Result& result = result_holding(path, row);
  const double yardstick = yardstick_of(result, row, source);
  const std::string& name = result.path.back();
  const bool is_difference = name == "A" || name == "absorption";
  if (result.type == Result::Type::complex || is_difference) return kEcho * yardstick;
  // Other powers are squares of fields.
  return kEcho * (2 * std::sqrt(std::abs(row.value(path)) * yardstick) + kEcho * yardstick);
}

}  // namespace

std::optional<Complex> evaluate(const ResultFormula& formula, const Row& row, const Row* spectrum,
                                std::string& absent) {
  std::vector<Complex> values;
  for (const std::string& path : formula.paths) {
    std::optional<Complex> value = row.value_if_any(path);
    if (!value && spectrum != nullptr) value = spectrum->value_if_any(path);
    if (!value) {
      absent = path;
      return std::nullopt;
    }
    values.push_back(*value);
  }
  return formula.evaluate(values);
}

std::string unit_of(const ResultFormula& formula, const Row& row) {
  return formula.text == formula.paths.front() ? result_holding(formula.text, row).unit : "1";
}

double noise_of(const ResultFormula& formula, const Row& row, const Excitation& source) {
  std::vector<Complex> values;
  values.reserve(formula.paths.size());
  for (const std::string& path : formula.paths) values.push_back(row.value(path));
  double noise = 0;
  for (std::size_t n = 0; n < values.size(); ++n) {
    std::vector<Complex> moved = values;
    moved[n] += noise_in(formula.paths[n], row, source);
    noise += std::abs(formula.evaluate(moved) - formula.evaluate(values));
  }
  return noise;
}

}  // namespace afdfd
