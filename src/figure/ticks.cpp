#include "figure/ticks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace afdfd {
namespace {

constexpr double kMostTickSteps = 9.5;
/// Beyond it, the digits that all ticks share move to the label.
constexpr int kMostTickDigits = 7;

int decade_of(double value) { return static_cast<int>(std::floor(std::log10(value) + 1e-12)); }

std::string power_of_ten_text(int exponent) {
  constexpr std::array<const char*, 10> kRaised{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = exponent < 0 ? "×10⁻" : "×10";
  for (const char digit : std::to_string(std::abs(exponent))) text += kRaised.at(digit - '0');
  return text;
}

/// As in "f − 193.4 (×10⁻⁶ THz)".
std::string label_of_scaled_ticks(const std::string& label, double offset, int exponent) {
  std::string name = label;
  std::string unit;
  if (const auto open = label.rfind(" ("); open != std::string::npos && label.ends_with(')')) {
    name = label.substr(0, open);
    unit = label.substr(open + 2, label.size() - open - 3);
  }
  if (offset != 0) name += fmt::format(" {} {:.14g}", offset > 0 ? "−" : "+", std::abs(offset));
  if (exponent != 0) unit = power_of_ten_text(exponent) + (unit.empty() ? "" : " " + unit);
  return unit.empty() ? name : name + " (" + unit + ")";
}

/// The value in the range that has the fewest digits.
double roundest_within(const AxisRange& range) {
  for (int decade = decade_of(std::max(std::abs(range.low), std::abs(range.high)));; --decade) {
    const double unit = std::pow(10.0, decade);
    const double value = std::ceil(range.low / unit) * unit;
    if (value <= range.high || unit < range.span()) return value;
  }
}

/// At steps of `multiple` × 10^`decade`.
Ticks ticks_at_steps(const AxisRange& range, const std::string& label, int multiple, int decade) {
  const double step = multiple * std::pow(10.0, decade);
  const int size = decade_of(std::max(std::abs(range.low), std::abs(range.high)));
  const double offset = size - decade >= kMostTickDigits ? roundest_within(range) : 0;
  const int leading = decade_of(std::max(std::abs(range.low - offset), std::abs(range.high - offset)));
  const int exponent = leading >= 5 || leading <= -3 ? leading : 0;

  Ticks ticks{{}, label_of_scaled_ticks(label, offset, exponent)};
  const double slack = 1e-3;  // an end within a pixel of a round value has its tick
  const auto last = static_cast<long>(std::floor((range.high - offset) / step + slack));
  for (auto i = static_cast<long>(std::ceil((range.low - offset) / step - slack)); i <= last; ++i) {
    const double value = static_cast<double>(i) * step;
    ticks.marks.push_back(
        {offset + value, tick_text(value / std::pow(10.0, exponent), std::max(0, exponent - decade))});
  }
  return ticks;
}

}  // namespace

bool is_plottable(double value) { return std::abs(value) < 1e300; }

AxisRange AxisRange::between(double one, double other) {
  if (!is_plottable(one) || !is_plottable(other)) return {};
  const auto [low, high] = std::minmax(one, other);
  const double size = std::max(std::abs(low), std::abs(high));
  if (size < 1e-280) return {-1, 1};
  if (high - low < 1e-13 * size) return {low - size / 10, high + size / 10};
  return {low, high};
}

std::vector<Ticks> tick_choices(const AxisRange& range, const std::string& label, bool is_in_degrees) {
  std::vector<Ticks> choices;
  const auto offer = [&](int multiple, int decade) {
    if (range.span() <= kMostTickSteps * multiple * std::pow(10.0, decade))
      choices.push_back(ticks_at_steps(range, label, multiple, decade));
  };
  if (is_in_degrees && range.span() >= 90 && range.span() <= 800) {
    for (const int step : {15, 30, 45, 90, 180, 360, 720, 1440}) offer(step, 0);
    return choices;
  }
  const int finest = decade_of(range.span()) - 1;
  for (int decade = finest; decade <= finest + 2; ++decade)
    for (const int multiple : {1, 2, 5}) offer(multiple, decade);
  return choices;
}

std::string tick_text(double value, int decimals) {
  const std::string digits = fmt::format("{:.{}f}", std::abs(value), decimals);
  return value < 0 && digits.find_first_not_of("0.") != std::string::npos ? "−" + digits : digits;
}

}  // namespace afdfd
