#pragma once

#include "view/drawing.hpp"
#include "view/subject.hpp"

namespace afdfd {

// Each is empty if there is nothing to show.

// Of the scene.

/// With the PML, the sources and the monitors: the true shapes, or else the grid's cells.
std::optional<Panel> device_panel(const Subject& subject, bool shows_cells, const Allowance& allowance);
/// As sampled on the grid. One that was not typed is left out if it is the vacuum's.
std::optional<Panel> tensor_panel(const Subject& subject, const Drawing& drawing, const Allowance& allowance);

// Of a monitor's results.

/// Unless `keeps_zeros`, components that vanish are left out, and the most telling one comes first.
std::optional<Panel> field_panel(const Subject& subject, const std::string& monitor, bool keeps_zeros,
                                 const Allowance& allowance);
std::optional<Panel> snapshot_panel(const Subject& subject, const std::string& monitor,
                                    const Allowance& allowance);
/// Against the frequency, or else a swept parameter.
std::optional<Panel> curve_panel(const Subject& subject, const std::string& monitor,
                                 const Allowance& allowance);
/// Over two of the frequency and the swept parameters.
std::optional<Panel> sweep_map_panel(const Subject& subject, const std::string& monitor,
                                     const Allowance& allowance);
std::optional<Panel> trace_panel(const Subject& subject, const std::string& monitor,
                                 const Allowance& allowance);
std::optional<Panel> pattern_panel(const Subject& subject, const std::string& monitor,
                                   const Allowance& allowance);

}  // namespace afdfd
