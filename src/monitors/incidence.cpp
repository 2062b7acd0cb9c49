#include "monitors/incidence.hpp"

namespace afdfd {

std::string power_unit(const YeeGrid& grid) { return std::array{"W/m^2", "W/m", "W"}[grid.dimensions() - 1]; }

PowerScale cross_section_scale(const Setting& setting) {
  const Notation& notation = setting.scene.notation;
  const int power = setting.grid().dimensions() - 1;
  return {power == 0 ? "1" : notation.length_unit + (power == 2 ? "^2" : ""),
          1 / (length(setting.incident_wave().poynting()) * std::pow(notation.metres_per_unit, power))};
}

PowerScale share_scale(const Setting& setting) {
  const YeeGrid& grid = setting.grid();
  const Axis normal = grid.axes_with_pml().front();
  double incident = std::abs(setting.incident_wave().poynting()[normal]);
  for (const Axis a : axes_across(normal)) incident *= grid[a].is_uniform() ? 1 : grid[a].range().width();
  return {"1", 1 / incident};
}

}  // namespace afdfd
