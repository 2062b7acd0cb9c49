#pragma once

#include "figure/figure.hpp"
#include "view/drawing.hpp"

namespace afdfd {

/// The end of a colour scale for magnitudes on a raster: the largest, unless a few cells stand far above the
/// rest, as those around a point source do. Zero if all are zero.
double robust_limit(const Raster& raster, const std::vector<float>& magnitudes,
                    std::size_t swamping_cells = 0);

/// Diverging if the values reach zero from below, and else sequential over their span.
ColorScale scale_for(const std::vector<float>& values, std::string label);

/// The map, or for a strip the curve along it.
Plot map_or_curve(std::string title, MapPlot map);

Plot field_part(const FieldPlot& fields, const FieldComponent& component, Part part);

}  // namespace afdfd
