#pragma once

#include <map>

#include "afdfd/study/run.hpp"

namespace afdfd {

/// The scenes that a run solves: the points of its sweep, or else the scene itself, and after those the extra
/// ones that its expectations ask for.
class PointList {
 public:
  PointList(const Scene& scene, const RunOptions& options);

  const Scene& scene() const { return scene_; }
  Index size() const { return own_count() + std::ssize(extras_); }
  /// Of those that have a place in the results.
  Index own_count() const { return scene_.sweep.point_count(); }
  bool is_extra(Index point) const { return point >= own_count(); }

  std::vector<Override> overrides(Index point) const;
  /// As in "depth=0.5". Empty for the scene itself.
  std::string label(Index point) const { return overrides_text(overrides(point)); }
  /// Throws InputError.
  Scene scene_at(Index point) const;
  /// The extra point for an expectation's `parameters`.
  Index extra_for(Index point, const std::vector<Override>& parameters) const {
    return numbers_.at(merged(point, parameters));
  }

  /// Whether a point's frequencies are solved and stored all together.
  bool is_indivisible() const { return is_indivisible_; }
  /// Whether this run has any part in a point, and whether it has one frequency of it.
  bool may_share(Index point) const;
  bool shares(Index point, std::size_t frequency, std::size_t frequency_count) const;

 private:
  std::vector<Override> merged(Index point, const std::vector<Override>& parameters) const;
  bool splits(Index point) const {
    return !is_indivisible_ && own_count() < shard_.count && !is_extra(point);
  }

  const Scene& scene_;
  Shard shard_;
  bool is_indivisible_;
  std::vector<std::vector<Override>> extras_;
  std::map<std::vector<Override>, Index> numbers_;
};

}  // namespace afdfd
