#pragma once

#include "afdfd/model/scene.hpp"
#include "afdfd/monitors/result.hpp"

namespace afdfd {

/// As it is printed, with µ and ² for u and ^2.
std::string unit_text(const std::string& unit);
/// As in "Ez (V/m)". The unit "1" is left out.
std::string with_unit(const std::string& name, const std::string& unit);
/// As in "0.5 µm".
std::string quantity_text(Complex value, const std::string& unit);

struct PlotAxis {
  std::string label;
  std::vector<double> values;
};

/// Frequencies and times get a prefix that suits them. Frequencies become wavelengths if the scene lists
/// those.
PlotAxis plot_axis(const Dimension& axis, const Notation& notation);
/// Of one index along it, in the same units.
std::string option_text(const Dimension& axis, std::size_t index, const Notation& notation);

/// Midway between ascending values, and as far beyond the ends.
std::vector<double> edges_between(const std::vector<double>& values);
std::vector<double> middles_of(const std::vector<double>& edges);

}  // namespace afdfd
