#pragma once

#include "study/sweep_warnings.hpp"

namespace afdfd {

/// Checks one scene on its grid, whatever its sweep. Throws InputError.
Plan plan_point(const Scene& scene, const RunOptions& options, Warnings& warnings);

/// What a point takes. Both are zero if it was only read.
struct Need {
  std::size_t frequencies = 0;
  double bytes = 0;
};

/// Reads every point, and checks the `wanted` ones on their grids. Throws InputError, which names the point.
std::vector<Need> validate_points(const PointList& points, const RunOptions& options,
                                  const std::vector<bool>& wanted, SweepWarnings& warnings);

}  // namespace afdfd
