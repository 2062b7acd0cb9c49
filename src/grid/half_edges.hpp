#pragma once

#include <Eigen/Core>

#include "grid/yee_grid.hpp"

// The time domain couples components through the six half-edges that meet at a junction: a node for E, and
// the centre of a cell for H. This is what its steps amount to at one frequency, in layers.

namespace afdfd {

using HalfEdgeMatrix = Eigen::Matrix<Complex, 6, 6>;

constexpr int half_edge(Axis axis, Side side) { return 2 * axis + side; }

constexpr Place junction_place(Field field) { return field == kElectric ? kNode : kMid; }

/// The index of the edge on one side of a junction.
constexpr int edge_beside(Field field, int junction, Side side) {
  return junction + side - (field == kElectric ? 1 : 0);
}

/// The lengths of the half-edges on the two sides of a junction. Along a uniform axis they are 0 and 1.
std::array<double, 2> half_edge_spans(const GridAxis& axis, Field field, int junction);

/// Gives the field on each half-edge from the flux on the edges. `sides` are the tensors below and above the
/// junction along `normal`. A half-edge that is not `open` has no field.
HalfEdgeMatrix field_from_flux(const std::array<std::array<double, 2>, 3>& spans, Axis normal,
                               const std::array<Tensor, 2>& sides, const std::array<bool, 6>& open);

}  // namespace afdfd
