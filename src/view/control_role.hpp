#pragma once

#include "afdfd/model/sweep.hpp"
#include "figure/figure.hpp"

namespace afdfd {

/// What a control chooses. A `point` is one of a listed sweep, and a `place` is where a flat monitor lies.
enum class ControlRole {
  parameter,
  point,
  frequency,
  source,
  run,
  time,
  result,
  part,
  plane,
  position,
  cut,
  place
};

/// Of a panel's control at an index. Its name alone cannot tell, since a swept parameter may have any.
ControlRole role_of(const Control& control, std::size_t index, const Sweep& sweep);

}  // namespace afdfd
