#include "core/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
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

/// Null if none is close.
const std::string* nearest_word(std::string_view word, const std::vector<std::string>& known) {
  constexpr std::size_t kLongestWord = 100;  // the work grows as its square
  if (word.size() > kLongestWord) return nullptr;
  const std::string* nearest = nullptr;
  std::size_t least = 0;
  for (const std::string& candidate : known) {
    if (candidate.size() > kLongestWord) continue;
    const std::size_t distance = edit_distance(word, candidate);
    if (nearest != nullptr && distance >= least) continue;
    nearest = &candidate;
    least = distance;
  }
  const bool abbreviated = nearest != nullptr && word.size() >= 3 && nearest->starts_with(word);
  return least <= (word.size() + 1) / 3 || abbreviated ? nearest : nullptr;
}

/// On what a word processor puts in place of ASCII. Null if the word has none of it.
const char* advice_on_typography(std::string_view word) {
  const auto has = [&](std::initializer_list<std::string_view> signs) {
    return std::any_of(signs.begin(), signs.end(),
                       [&](std::string_view sign) { return word.find(sign) != std::string_view::npos; });
  };
  if (has({"“", "”", "„", "‘", "’", "«", "»"})) return "; it has curly quotes, so write straight ones (\")";
  if (has({"–", "—", "‐", "‑"})) return "; it has a typographic dash, so write - for a minus";
  if (has({"×", "·", "⋅"})) return "; write * for a product, and 1e9 for a power of ten";
  if (has({"\xef\xbc", "\xef\xbd"})) return "; it has full-width characters, so write ASCII ones";
  return nullptr;
}

/// Hands over the text in pieces, so that a large file needs no large buffer. False if it is not valid.
template <class Take>
bool convert_to_utf8(std::string_view bytes, const char* encoding, Take&& take) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return false;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  char* in = const_cast<char*>(bytes.data());  // iconv only reads it
  std::vector<char> piece(std::min<std::size_t>(4 * bytes.size(), 1U << 20U));
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = piece.data();
    std::size_t out_left = piece.size();
    const bool stopped = iconv(converter, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1);
    if (stopped && errno != E2BIG) return false;
    take(std::string_view(piece.data(), piece.size() - out_left));
  }
  return true;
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
  constexpr std::size_t kMostListed = 60;
  if (const char* advice = advice_on_typography(word)) return advice;
  if (known.empty()) return "";
  if (const std::string* nearest = nearest_word(word, known)) {
    const bool only_case = *nearest != word && lower_case(*nearest) == lower_case(std::string(word));
    return fmt::format("; did you mean '{}'?{}", *nearest, only_case ? " Letter case matters here" : "");
  }
  if (known.size() <= kMostListed) return "; expected " + format_choices(known);
  std::vector<std::string> listed(known.begin(), known.begin() + kMostListed / 6);
  listed.push_back(fmt::format("one of {} others", known.size() - listed.size()));
  return "; expected " + format_choices(listed);
}

std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  std::string text;
  text.reserve(bytes.size());
  const bool is_valid = convert_to_utf8(bytes, encoding, [&](std::string_view piece) { text += piece; });
  return is_valid ? std::optional(std::move(text)) : std::nullopt;
}

bool is_utf8(const std::string& bytes) {
  return std::all_of(bytes.begin(), bytes.end(), [](unsigned char c) { return c < 0x80; }) ||
         convert_to_utf8(bytes, "UTF-8", [](std::string_view /*piece*/) {});
}

}  // namespace afdfd
