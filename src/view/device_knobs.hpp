#pragma once

#include "view/subject.hpp"

namespace afdfd {

/// Those that choose a point of the sweep, some of a panel's own, and then the slices'.
class DeviceKnobs {
 public:
  DeviceKnobs(const Subject& subject, const Knobs& own, std::size_t planes_each);

  const Knobs& knobs() const { return knobs_; }
  /// Of the largest slice.
  double cells() const { return cells_; }
  std::size_t own_index(const Turns& turns, std::size_t n) const { return turns.indices[first_own_ + n]; }
  const Device& device(const Turns& turns) const;
  std::optional<Slice> slice(Turns& turns) const { return slices_of(device(turns)).slice(turns); }

 private:
  SliceKnobs slices_of(const Device& device) const;

  const Subject& subject_;
  std::size_t planes_each_;
  Knobs knobs_;
  std::size_t first_own_ = 0;
  double cells_ = 0;
};

}  // namespace afdfd
