#pragma once

#include "grid/near_field.hpp"
#include "grid/yee_grid.hpp"

namespace afdfd {

/// The normal wavenumbers, in rad/m, that a PML must absorb.
struct WaveBand {
  double lowest = 0;
  double highest = 0;
};

/// S = diag(sx, sy, sz): how much longer each sample's control volume is than a step. It is complex in the
/// PML, and one half on a wall.
class Stretch {
 public:
  /// With no absorption yet.
  explicit Stretch(const YeeGrid& grid);

  void add_pml(const YeeGrid& grid, Axis axis, Side side, const WaveBand& band, const Spacer& spacer);

  Complex along(Axis axis, Place place, int index) const { return factors_[axis][place][index]; }

  /// Turns element (i, j) of a tensor T, given on a lattice, into that of det(S) S⁻¹ T S⁻¹.
  void transform(std::vector<Complex>& element, const Lattice& lattice, Axis i, Axis j) const;

 private:
  std::array<std::array<std::vector<Complex>, 2>, 3> factors_;
};

}  // namespace afdfd
