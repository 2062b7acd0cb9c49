#pragma once

#include "figure/figure.hpp"

namespace afdfd {

/// Of its finite values.
double largest_magnitude(const Curve& curve);

/// Keeps the lowest and the highest point of each stretch, so that no peak is lost.
void thin_curve(Curve& curve, double most_points);

}  // namespace afdfd
