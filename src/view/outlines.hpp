#pragma once

#include <functional>

#include "figure/figure.hpp"

namespace afdfd {

using Polyline = std::vector<PlanePoint>;

/// The lines on which `region` changes. It is tried on a lattice, and each change is then found by bisection.
std::vector<Polyline> trace_outlines(const std::vector<double>& xs, const std::vector<double>& ys,
                                     const std::function<int(const PlanePoint&)>& region);

}  // namespace afdfd
