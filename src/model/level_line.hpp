#pragma once

#include "model/level_set.hpp"

namespace afdfd {

/// A level along a line that is parallel to one of the scene's axes.
class LevelLine {
 public:
  /// A piece no longer than `stride` whose ends differ is taken to cross the surface once.
  LevelLine(const Level& level, const Placement& placement, Axis along, const RealVector& through,
            double stride)
      : level_(level), placement_(placement), along_(along), through_(through), stride_(stride) {}

  /// Appends the parts of a finite chord where the level is positive.
  void add_chords(const Chord& whole, std::vector<Chord>& chords) const;

 private:
  struct Sample {
    double position;
    double value;

    bool is_inside() const { return value > 0; }
  };
  using Bracket = std::array<Sample, 2>;

  RealVector point_at(double position) const;
  Sample sample(double position) const {
    return {position, level_.at(placement_.own_point(point_at(position)))};
  }
  void search(const Bracket& piece, int& tries, std::vector<Bracket>& crossings) const;
  Bracket narrowed(Bracket bracket) const;
  RealVector normal_at(const Bracket& crossing) const;
  RealVector normal_of_jump(const Bracket& crossing) const;

  const Level& level_;
  const Placement& placement_;
  Axis along_;
  RealVector through_;
  double stride_;
};

}  // namespace afdfd
