#pragma once

#include "grid/geometry.hpp"

namespace afdfd {

/// In cells. Long edges beside a curved metal are light, so a step that the scene sets may allow only shorter
/// ones than usual.
double longest_fitted_edge(const Scene& scene);

/// Warns where stepping makes curved metal less accurate than the frequency domain does.
void check_curved_metals(const Scene& scene, const Geometry& geometry, Warnings& warnings);

}  // namespace afdfd
