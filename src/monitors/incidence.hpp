#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// W, per metre for each uniform axis.
std::string power_unit(const YeeGrid& grid);

/// Turns a power into a measure of a plane wave's.
struct PowerScale {
  std::string unit;
  double per_watt = 0;
};

/// To a cross section, or in 2D a width.
PowerScale cross_section_scale(const Setting& setting);
/// To a share of the power that enters along the one open axis.
PowerScale share_scale(const Setting& setting);

}  // namespace afdfd
