#pragma once

#include <optional>
#include <vector>

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// The grids of a series cut each coarse cell into this many parts.
inline constexpr std::array kSeriesParts{2, 3, 4, 6};

/// One number on each grid of the series.
using Series = std::array<Complex, kSeriesParts.size()>;

struct Limit {
  Complex value;
  double error = 0;
};

struct Extrapolation {
  std::vector<Limit> limits;
  /// Empty if the changes are no more than noise.
  std::optional<double> order;
  /// Whether the series behaves as one of second order should.
  bool is_clean = true;
};

/// Richardson's extrapolation to a vanishing step, for the components of one result. Changes below `noise`
/// say nothing of the order. The share `doubt` of the correction is added to the error.
Extrapolation extrapolate(const std::vector<Series>& components, double noise, double doubt);

}  // namespace afdfd
