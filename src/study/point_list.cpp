#include "study/point_list.hpp"

#include <algorithm>

#include "afdfd/input/read_scene.hpp"
#include "study/solve_scene.hpp"

namespace afdfd {

PointList::PointList(const Scene& scene, const RunOptions& options)
    : scene_(scene),
      shard_(options.shard.value_or(Shard{})),
      is_indivisible_(options.converge || scene.method == Method::fdtd) {
  for (const Expectation& expectation : scene.expectations) {
    for (Index point = 0; options.check && !expectation.parameters.empty() && point < own_count(); ++point) {
      const auto [entry, is_new] = numbers_.try_emplace(merged(point, expectation.parameters), size());
      if (is_new) extras_.push_back(entry->first);
    }
  }
}

std::vector<Override> PointList::merged(Index point, const std::vector<Override>& parameters) const {
  std::vector<Override> all = overrides(point);
  for (const Override& parameter : parameters) {
    std::erase_if(all, [&](const Override& other) { return other.first == parameter.first; });
    all.push_back(parameter);
  }
  return all;
}

std::vector<Override> PointList::overrides(Index point) const {
  return is_extra(point) ? extras_[point - own_count()] : scene_.sweep.overrides_at(point);
}

Scene PointList::scene_at(Index point) const {
  const std::vector<Override> own = overrides(point);
  Scene scene = own.empty() ? scene_ : scene_with(scene_, own);
  if (is_extra(point)) {
    drop_field_monitors(scene);
  } else if (scene.excitations.size() != scene_.excitations.size()) {
    throw InputError(
        {scene.file},
        "the sources that a 'polarimetry' monitor adds would differ between the points of this sweep; "
        "list under its 'sources' either one wave, or two that always differ only in polarisation");
  }
  return scene;
}

// Points are dealt out in turn, since the cost often grows along a sweep.
bool PointList::may_share(Index point) const {
  return splits(point) || point % shard_.count == shard_.index - 1;
}

// Frequencies go in runs, since a fast sweep needs neighbours.
bool PointList::shares(Index point, std::size_t frequency, std::size_t frequency_count) const {
  if (!splits(point)) return may_share(point);
  const auto count = static_cast<Index>(frequency_count);
  return (point * count + static_cast<Index>(frequency)) * shard_.count / (own_count() * count) ==
         shard_.index - 1;
}

}  // namespace afdfd
