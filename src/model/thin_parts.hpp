#pragma once

#include <map>

#include "model/solid.hpp"

namespace afdfd {

/// The walls and gaps of a shape that has no simple dimensions, as lines through it show them.
class ThinParts {
 public:
  explicit ThinParts(const Box& bounds) : bounds_(bounds) {}

  /// Takes the chords of one whole line.
  void add(Axis along, const std::vector<Chord>& chords);

  /// Of those that are not plates.
  double thinnest() const { return thinnest_; }
  const std::vector<Plate>& plates(Axis normal) const { return plates_[normal]; }

 private:
  void add_piece(Axis along, const Chord& piece, bool is_gap);

  Box bounds_;
  double thinnest_ = kWholeAxis.high;
  std::array<std::vector<Plate>, 3> plates_;
  /// Their spans, by the low end.
  std::array<std::multimap<double, Interval>, 3> spans_;
};

}  // namespace afdfd
