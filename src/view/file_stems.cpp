#include "view/file_stems.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "core/text.hpp"

namespace afdfd {
namespace {

/// Two names and a point, or a phrase, must fit in the 255 bytes of a file's name.
constexpr std::size_t kLongestNameStem = 48;
constexpr std::size_t kLongestPointStem = 96;
constexpr std::size_t kLongestPhraseStem = 120;

bool is_safe_in_stem(char c) {
  return is_digit(c) || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || c == '_';
}

std::string stem_for_name(std::string name) {
  name.resize(std::min(name.size(), kLongestNameStem));
  std::replace_if(name.begin(), name.end(), std::not_fn(is_safe_in_stem), '_');
  return name;
}

}  // namespace

std::string DistinctStems::take(const std::string& wanted) {
  int& count = uses_[lower_case(wanted)];
  if (++count == 1) return wanted;
  for (;; ++count) {
    std::string stem = fmt::format("{}{}{}", wanted, mark_, count);
    if (uses_.try_emplace(lower_case(stem), 1).second) return stem;
  }
}

std::string stem_for_phrase(std::string_view phrase) {
  std::string stem;
  for (std::size_t n = 0; n < phrase.size() && stem.size() < kLongestPhraseStem; ++n) {
    const char c = phrase[n];
    if (is_safe_in_stem(c) || (c == '.' && !stem.empty())) {
      stem += c;
    } else if (phrase.substr(n).starts_with("µ")) {
      stem += 'u';
      ++n;
    } else if (!stem.empty() && (c == '-' || stem.back() != '-')) {  // a minus sign stays
      stem += '-';
    }
  }
  while (stem.ends_with('-')) stem.pop_back();
  return stem.empty() ? "picture" : stem;
}

std::vector<std::string> stems_for_names(const std::vector<std::string>& names) {
  DistinctStems distinct('_');
  std::vector<std::string> stems;
  stems.reserve(names.size());
  for (const std::string& name : names) stems.push_back(distinct.take(stem_for_name(name)));
  return stems;
}

std::vector<std::string> stems_for_points(const Sweep& sweep) {
  DistinctStems distinct('_');
  std::vector<std::string> stems;
  for (Index point = 0; point < sweep.point_count(); ++point) {
    const std::vector<Index> place = sweep.place_of(point);
    std::string stem;
    for (std::size_t n = 0; n < sweep.parameters.size(); ++n) {
      const SweptParameter& parameter = sweep.parameters[n];
      const Complex value = parameter.values[place[sweep.is_listed ? 0 : n]];
      stem += fmt::format("{}{}={:.9g}", n > 0 ? "," : "", stem_for_name(parameter.name), value.real());
      if (value.imag() != 0) stem += fmt::format("{:+.9g}j", value.imag());
    }
    stems.push_back(distinct.take(stem.substr(0, kLongestPointStem)));
  }
  return stems;
}

}  // namespace afdfd
