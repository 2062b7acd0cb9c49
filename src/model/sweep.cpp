#include "afdfd/model/sweep.hpp"

namespace afdfd {

std::vector<Index> Sweep::shape() const {
  std::vector<Index> lengths;
  for (const SweptParameter& parameter : parameters) {
    lengths.push_back(std::ssize(parameter.values));
    if (is_listed) break;
  }
  return lengths;
}

Index Sweep::point_count() const {
  Index count = 1;
  for (const Index length : shape()) count *= length;
  return count;
}

std::vector<Index> Sweep::place_of(Index point) const {
  std::vector<Index> place = shape();
  for (auto axis = place.rbegin(); axis != place.rend(); ++axis) point /= std::exchange(*axis, point % *axis);
  return place;
}

std::vector<Override> Sweep::overrides_at(Index point) const {
  const std::vector<Index> place = place_of(point);
  std::vector<Override> overrides;
  for (std::size_t n = 0; n < parameters.size(); ++n)
    overrides.emplace_back(parameters[n].name, parameters[n].texts[place[is_listed ? 0 : n]]);
  return overrides;
}

std::string overrides_text(const std::vector<Override>& overrides) {
  std::string text;
  for (const auto& [name, value] : overrides)
    text.append(text.empty() ? "" : ", ").append(name + "=").append(value);
  return text;
}

}  // namespace afdfd
