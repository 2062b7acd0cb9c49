#pragma once

#include "grid/body.hpp"

namespace afdfd {

/// The part of a cell that one body shows in.
struct Share {
  int body = 0;
  double fraction = 0;
  RealVector centroid;
};

struct CutCell {
  std::vector<Share> shares;
  /// The mean of n nᵀ over the surfaces between materials other than conductors. Zero if there are none.
  Tensor normals;
  /// Whether any of those surfaces is other than a flat face normal to an axis.
  bool curved = false;
};

/// Measures a box, which may be flat or a line, by casting rays through it. `layers` lists the body that
/// fills it and then those that cut it, bottom first. Exact for flat faces. A box that is one of several
/// `parts` of a cell along each axis gets fewer rays.
CutCell measure_cut_cell(const Box& cell, const std::vector<Body>& bodies, const std::vector<int>& layers,
                         int parts = 1);

}  // namespace afdfd
