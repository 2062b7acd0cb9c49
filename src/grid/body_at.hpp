#pragma once

#include "grid/body.hpp"

// A shape leaves out its surface, so a point on the face between two that touch lies in neither.

namespace afdfd {

/// Points around a point, nearer to it than the grid's tolerance, in no likely face and within the range.
std::vector<RealVector> points_around(const YeeGrid& grid, const RealVector& point);

/// As `top_body`, but on a face between bodies it gives the earliest of them, and not what lies beneath both.
const Body& body_at(const YeeGrid& grid, const std::vector<Body>& bodies, const RealVector& point);

}  // namespace afdfd
