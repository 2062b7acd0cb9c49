#pragma once

#include <string>
#include <utility>
#include <vector>

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// A parameter's name and the expression that replaces its value.
using Override = std::pair<std::string, std::string>;

/// Names and values, as the scene file would write them as bare numbers.
using Parameters = std::vector<std::pair<std::string, Complex>>;

struct SweptParameter {
  std::string name;
  /// Of the values. "1" if they were given without one.
  std::string unit;
  std::vector<Complex> values;
  /// For each value, an expression that gives it with its unit.
  std::vector<std::string> texts;
};

/// The points in parameter space at which a scene is solved.
struct Sweep {
  std::vector<SweptParameter> parameters;
  /// If so, point n takes value n of each parameter. If not, all combinations run, the last varying fastest.
  bool is_listed = false;
  /// Those of the scene's doubts that concern these values. Each point has them too.
  std::vector<std::string> doubts{};

  bool empty() const { return parameters.empty(); }
  /// The lengths of its axes: one for each parameter, or one in all if the points are listed.
  std::vector<Index> shape() const;
  /// One, if nothing is swept.
  Index point_count() const;
  /// A point's index along each axis.
  std::vector<Index> place_of(Index point) const;
  std::vector<Override> overrides_at(Index point) const;
};

/// As in "depth=0.5 um, angle=30".
std::string overrides_text(const std::vector<Override>& overrides);

}  // namespace afdfd
