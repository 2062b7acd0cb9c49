#pragma once

#include "fdfd/layers.hpp"

namespace afdfd {

/// An edge whose ε outweighs the curls, as in a metal with less than a cell to its skin depth. Its own
/// equation nearly gives its field, and to the others it is a conductor.
struct StiffEdge {
  /// In the operator's vectors.
  Index index = 0;
  /// Of about its diagonal entry in the wave matrix.
  Complex inverse;
};

/// Those that the layers do not account for.
std::vector<StiffEdge> stiff_edges(const Discretization& discretization, const PlacedTensor& epsilon,
                                   const MaxwellOperator& matrix, const UniaxialLayers& layers);

}  // namespace afdfd
