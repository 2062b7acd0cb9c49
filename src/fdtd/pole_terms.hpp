#pragma once

#include "fdtd/response.hpp"

namespace afdfd {

/// Adds the filters whose sum is a pole. False for a biased one with both a restoring force and inertia,
/// which no scene can ask for.
bool add_pole(const Pole& pole, Response& response);

/// Twice the energy that a term stores is a sum of these times qᵀSq, vᵀSv, qᵀSv and vᵀSq, for its strength S.
struct EnergyWeights {
  explicit EnergyWeights(const Filter& filter);

  double qq = 0;
  double vv = 0;
  double qv = 0;
  double vq = 0;
};

}  // namespace afdfd
