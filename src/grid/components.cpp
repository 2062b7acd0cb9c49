#include "grid/components.hpp"

namespace afdfd {

void add_driven(Components& components, const Excitation& excitation) {
  for (const Axis a : kAxes) {
    for (const Dipole& dipole : excitation.dipoles)
      components[field_of(dipole)][a] |= dipole.moment[a] != 0.0;
    for (const PlaneWave& wave : excitation.plane_waves)
      components[kElectric][a] |= wave.polarization[a] != 0.0 || wave.mode != Mode::as_polarized;
  }
}

Components with_coupled(Components components, const YeeGrid& grid, const RealVector& bloch,
                        const Couples& couples) {
  const auto join = [](bool& p, bool& q) { p = q = p || q; };
  for (Components before{}; before != components;) {
    before = components;
    for (const Axis a : kAxes) {
      const auto [u, v] = axes_across(a);
      if (!grid[a].is_uniform() || bloch[a] != 0) {
        join(components[kElectric][u], components[kMagnetic][v]);
        join(components[kElectric][v], components[kMagnetic][u]);
      }
      for (const Field field : kFields) {
        if (components[field][u] != components[field][v] && (couples(field, u, v) || couples(field, v, u)))
          join(components[field][u], components[field][v]);
      }
    }
  }
  return components;
}

Components with_coupled(Components components, const SampledMedia& media, const RealVector& bloch) {
  return with_coupled(components, media.grid, bloch,
                      [&](Field field, Axis i, Axis j) { return media.has_element(field, i, j); });
}

}  // namespace afdfd
