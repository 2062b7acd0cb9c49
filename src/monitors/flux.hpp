#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// ½ Re ∫ E × H* · dA along `normal`, through the low face of a region. This is the flux that the grid itself
/// conserves: around lossless isotropic cells it sums to zero, to round-off.
double flux_through_plane(const Observation& observation, FieldPart part, Axis normal, const Box& region);
double flux_out_of_box(const Observation& observation, FieldPart part, const Box& box);

Results measure(const FluxMonitor& monitor, const Observation& observation, Warnings& warnings);

}  // namespace afdfd
