#pragma once

#include <bitset>

#include "model/placement.hpp"
#include "model/solid.hpp"

namespace afdfd {

/// A function of position that is positive inside a shape. It may jump, and may be infinite.
class Level {
 public:
  virtual ~Level() = default;

  /// Those that it depends on.
  virtual std::bitset<3> axes() const = 0;
  virtual double at(const RealVector& point) const = 0;
  virtual RealVector gradient(const RealVector& point) const = 0;
  /// Holds all its values in a box.
  virtual Interval over(const Box& box) const = 0;
};

/// Where a level is positive, within limits in its own coordinates. It counts as endless on a side where it
/// reaches more than the range's width beyond the range. Null if none of it lies near the range.
SolidPointer make_level_set(std::shared_ptr<const Level> level, const Box& limits, const Placement& placement,
                            const Box& range);

}  // namespace afdfd
