#include "core/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <utility>

namespace afdfd {
namespace {

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// The fewest letters added, dropped, changed or swapped that turn one word into the other, blind to case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](std::size_t i, std::size_t j) { return lower(a[i - 1]) == lower(b[j - 1]); };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j - 1] + (same(i, j) ? 0 : 1), above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j)) row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string format_frequency(double hertz) {
  constexpr std::array kUnits{"Hz", "kHz", "MHz", "GHz", "THz"};
  std::size_t unit = 0;
  for (; hertz >= 1000 && unit + 1 < kUnits.size(); ++unit) hertz /= 1000;
  return fmt::format("{:.8g} {}", hertz, kUnits[unit]);
}

std::string format_seconds(double seconds) {
  constexpr std::array kUnits{"s", "ms", "us", "ns", "ps", "fs"};
  std::size_t unit = 0;
  for (; unit + 1 < kUnits.size() && seconds < 1; ++unit) seconds *= 1000;
  return fmt::format("{:.6g} {}", seconds, kUnits[unit]);
}

std::string lower_case(std::string text) {
  for (char& c : text) c = lower(c);
  return text;
}

std::string format_choices(const std::vector<std::string>& choices) {
  std::string text;
  for (std::size_t n = 0; n < choices.size(); ++n) {
    if (n > 0) text += n + 1 == choices.size() ? " or " : ", ";
    text += choices[n];
  }
  return text;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
  if (known.empty()) return "";
  const auto nearest = std::min_element(known.begin(), known.end(), [&](const auto& a, const auto& b) {
    return edit_distance(word, a) < edit_distance(word, b);
  });
  const bool close = edit_distance(word, *nearest) <= (word.size() + 1) / 3;
  const bool abbreviated = word.size() >= 3 && nearest->starts_with(word);
  if (close || abbreviated) return fmt::format("; did you mean '{}'?", *nearest);
  return "; expected " + format_choices(known);
}

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return in_left == 0 ? std::optional(text) : std::nullopt;
}

bool is_utf8(const std::string& bytes) { return to_utf8(bytes, "UTF-8").has_value(); }

}  // namespace afdfd
