#pragma once

#include "grid/grid_wave.hpp"
#include "grid/media.hpp"

namespace afdfd {

/// Where the unknowns hold the total field. By default that is the range, less its surface on the sides where
/// the wave enters or passes by. If only one axis has a PML, the region runs on through the far side.
class TotalFieldRegion {
 public:
  TotalFieldRegion(const PlaneWave& wave, const YeeGrid& grid);

  bool contains(const Staggering& place, const GridPoint& point) const;
  bool contains(const Sample& sample) const { return contains(staggering(sample), sample.point); }
  /// False if the surface surely passes nowhere beside this node of an axis.
  bool may_end_at(Axis axis, int node) const;
  /// Whether all of a cell of the range, its surface included, lies in the region.
  bool contains_cell(const GridPoint& cell) const;

 private:
  const YeeGrid* grid_;
  const Shape* shape_;
  std::array<std::array<bool, 2>, 3> ends_at_side_{};
};

struct IncidentWave {
  GridWave wave;
  TotalFieldRegion region;
  /// A cell of the medium that it starts in.
  GridPoint start;
};

/// An excitation's plane waves on the grid at one frequency.
struct Illumination {
  std::vector<IncidentWave> waves;
  RealVector bloch;
};

/// Throws InputError for a wave that the walls or the media forbid.
Illumination illuminate(const Scene& scene, const Excitation& excitation, const Media& media,
                        Warnings& warnings);

/// The same at another frequency, without the search of the grid.
Illumination illuminate_again(const Scene& scene, const Excitation& excitation, const Media& media,
                              const Illumination& known);

/// Whether two Bloch vectors differ by no more than round-off.
bool is_same_bloch(const RealVector& a, const RealVector& b);

}  // namespace afdfd
