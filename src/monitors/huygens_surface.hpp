#pragma once

#include "monitors/observation.hpp"
#include "monitors/radiator.hpp"

namespace afdfd {

/// A box of grid lines around all that radiates. Beside a wall it is open, and its image closes it.
class HuygensSurface {
 public:
  /// The smallest that holds a region, or the range where that is unbounded.
  HuygensSurface(const YeeGrid& grid, const Box& region);

  /// Throws InputError unless the box holds every object and dipole, and a clear medium surrounds it.
  void check(const Monitor& monitor, const Setting& setting) const;
  /// Of a surface that has passed that check.
  ClearMedium medium(const Media& media) const;
  /// J = n × H and M = -n × E of the scattered field, paired as the curls pair them.
  std::vector<CurrentPatch> currents(const Observation& observation) const;

 private:
  /// The first index and the count of the samples inside, along one axis.
  std::pair<int, int> inside(Axis axis, Place place) const;
  void check_surroundings(const Monitor& monitor, const Setting& setting) const;
  void check_dipole(const Monitor& monitor, const Setting& setting, const Dipole& dipole) const;
  GridPoint outer_cell() const;

  const YeeGrid& grid_;
  /// The nodes of its low and its high corner.
  std::array<GridPoint, 2> corners_;
};

}  // namespace afdfd
