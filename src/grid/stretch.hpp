#pragma once

#include "grid/near_field.hpp"
#include "grid/yee_grid.hpp"

namespace afdfd {

/// The normal wavenumbers, in rad/m, that a PML must absorb.
struct WaveBand {
  double lowest = 0;
  double highest = 0;
};

/// The layer on one side, at the frequency of its band. Depths are in cells from the end of the range.
/// Beyond the spacer s = 1 + peak u² exp(growth (u - 1)), for u from 0 to 1.
class PmlProfile {
 public:
  PmlProfile(const GridAxis& axis, Side side, const WaveBand& band, const Spacer& spacer);

  /// The real stretch of the cell that ends at this depth.
  double widening(int depth) const { return std::pow(spacer_.growth, std::min(depth, spacer_.cells) - 1); }
  /// The complex stretch that comes on top of that.
  Complex absorption(double depth) const {
    return 1.0 + peak_ * shape(std::max(0.0, depth - spacer_.cells) / cells_);
  }

 private:
  double shape(double u) const { return u * u * std::exp(growth_ * (u - 1)); }

  Spacer spacer_;
  int cells_;
  double growth_;
  Complex peak_;
};

/// S = diag(sx, sy, sz): how much longer each sample's control volume is than a step. It is complex in the
/// PML, and one half on a wall.
class Stretch {
 public:
  /// With no absorption yet.
  explicit Stretch(const YeeGrid& grid);

  void add_pml(const YeeGrid& grid, Axis axis, Side side, const PmlProfile& profile);

  Complex along(Axis axis, Place place, int index) const { return factors_[axis][place][index]; }

  /// Turns element (i, j) of a tensor T, given on a lattice, into that of det(S) S⁻¹ T S⁻¹.
  void transform(std::vector<Complex>& element, const Lattice& lattice, Axis i, Axis j) const;
  /// That multiplies each sample by one of these from each axis.
  std::array<std::vector<Complex>, 3> factors_of(const Staggering& place, Axis i, Axis j) const;

 private:
  std::array<std::array<std::vector<Complex>, 2>, 3> factors_;
};

}  // namespace afdfd
