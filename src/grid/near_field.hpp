#pragma once

#include "afdfd/model/scene.hpp"

// Close to a source or scatterer, the stored field dwarfs the radiated one, and the least error in absorbing
// it would swamp the power. So a PML that is near begins with lossless cells that grow, and absorbs only
// beyond them.

namespace afdfd {

/// From the open sides of an axis to the nearest dipole or object's centre. Infinite if no other axis is
/// open, since near fields then die out exponentially.
double clearance_of_pml(const Scene& scene, Axis axis);

struct Spacer {
  /// The first is as wide as the cell beside the PML.
  int cells = 0;
  double growth = 1;
  bool is_enough = true;
};

Spacer design_spacer(double clearance, double step, double wavelength, int dimensions, int most_cells);

}  // namespace afdfd
