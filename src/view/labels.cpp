#include "view/labels.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "output/columns.hpp"

namespace afdfd {
namespace {

/// In the largest of the units that is no more than its largest value. Each is a thousand times the last.
PlotAxis with_prefix(const std::string& name, std::vector<double> values, double least,
                     const std::vector<std::string>& units) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  std::size_t unit = 0;
  for (; unit + 1 < units.size() && largest >= 1000 * least; ++unit) least *= 1000;
  for (double& value : values) value /= least;
  return {with_unit(name, units[unit]), std::move(values)};
}

double wavelength_at(double frequency, const Notation& notation) {
  return kSpeedOfLight / frequency / notation.metres_per_unit;
}

}  // namespace

std::string unit_text(const std::string& unit) {
  std::string text = unit.starts_with("um") || unit == "us" ? "µ" + unit.substr(1) : unit;
  if (const std::size_t square = text.find("^2"); square != std::string::npos) text.replace(square, 2, "²");
  return unit.starts_with("deg") ? "°" : text;
}

std::string with_unit(const std::string& name, const std::string& unit) {
  return unit.empty() || unit == "1" ? name : name + " (" + unit_text(unit) + ")";
}

std::string quantity_text(Complex value, const std::string& unit) {
  if (unit == "Hz" && value.imag() == 0) return format_frequency(value.real());
  if (unit == "s" && value.imag() == 0 && value.real() > 0) return format_seconds(value.real());
  if (unit == "m" && value != 0.0 && std::abs(value) < 1e-4) return number_text(1e6 * value) + " µm";
  if (unit.empty() || unit == "1") return number_text(value);
  return number_text(value) + (unit.starts_with("deg") ? "" : " ") + unit_text(unit);
}

PlotAxis plot_axis(const Dimension& axis, const Notation& notation) {
  if (axis.name == "frequency" && notation.by_wavelength) {
    PlotAxis wavelengths{with_unit("wavelength", notation.length_unit), axis.coordinates};
    for (double& value : wavelengths.values) value = wavelength_at(value, notation);
    return wavelengths;
  }
  if (axis.unit == "Hz")
    return with_prefix(axis.name, axis.coordinates, 1, {"Hz", "kHz", "MHz", "GHz", "THz"});
  if (axis.unit != "s") return {with_unit(axis.name, axis.unit), axis.coordinates};
  return with_prefix(axis.name == "time_mid" ? "time" : axis.name, axis.coordinates, 1e-15,
                     {"fs", "ps", "ns", "us", "ms", "s"});
}

std::string option_text(const Dimension& axis, std::size_t index, const Notation& notation) {
  if (!axis.labels.empty()) return axis.labels[index];
  const double value = axis.coordinates[index];
  return axis.name == "frequency" && notation.by_wavelength
             ? quantity_text(wavelength_at(value, notation), notation.length_unit)
             : quantity_text(value, axis.unit);
}

std::vector<double> edges_between(const std::vector<double>& values) {
  if (values.size() == 1) return {values[0] - 0.5, values[0] + 0.5};
  std::vector<double> edges = middles_of(values);
  edges.insert(edges.begin(), 2 * values.front() - edges.front());
  edges.push_back(2 * values.back() - edges.back());
  return edges;
}

std::vector<double> middles_of(const std::vector<double>& edges) {
  std::vector<double> middles(edges.size() - 1);
  for (std::size_t n = 0; n < middles.size(); ++n) middles[n] = (edges[n] + edges[n + 1]) / 2;
  return middles;
}

}  // namespace afdfd
