#include "view/file_stems.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/text.hpp"

namespace afdfd {
namespace {

/// A few of them must fit in the 255 bytes of a file's name.
constexpr std::size_t kLongestNameStem = 48;
constexpr std::size_t kLongestPointStem = 96;

bool is_capital_letter(char c) { return c >= 'A' && c <= 'Z'; }

std::string plain_stem(std::string name) {
  name.resize(std::min(name.size(), kLongestNameStem));
  const auto is_unsafe = [](char c) { return !is_digit(c) && !is_capital_letter(c) && (c < 'a' || c > 'z'); };
  std::replace_if(name.begin(), name.end(), is_unsafe, '_');
  return name;
}

/// A stem that is taken gains a number.
std::vector<std::string> told_apart(std::vector<std::string> stems) {
  std::map<std::string, int> uses;
  for (std::string& stem : stems) {
    const std::string wanted = stem;
    int& count = uses[lower_case(wanted)];
    if (++count == 1) continue;
    for (stem = fmt::format("{}_{}", wanted, count); !uses.try_emplace(lower_case(stem), 1).second;)
      stem = fmt::format("{}_{}", wanted, ++count);
  }
  return stems;
}

}  // namespace

std::vector<std::string> stems_for_names(const std::vector<std::string>& names) {
  std::vector<std::string> stems(names.size());
  std::transform(names.begin(), names.end(), stems.begin(), plain_stem);
  return told_apart(std::move(stems));
}

std::vector<std::string> stems_for_points(const Sweep& sweep) {
  std::vector<std::string> stems(sweep.point_count());
  for (Index point = 0; point < sweep.point_count(); ++point) {
    const std::vector<Index> place = sweep.place_of(point);
    std::string& stem = stems[point];
    for (std::size_t n = 0; n < sweep.parameters.size(); ++n) {
      const SweptParameter& parameter = sweep.parameters[n];
      const Complex value = parameter.values[place[sweep.is_listed ? 0 : n]];
      stem += fmt::format("{}{}={:.9g}", n > 0 ? "," : "", plain_stem(parameter.name), value.real());
      if (value.imag() != 0) stem += fmt::format("{:+.9g}j", value.imag());
    }
    stem.resize(std::min(stem.size(), kLongestPointStem));
  }
  return told_apart(std::move(stems));
}

}  // namespace afdfd
