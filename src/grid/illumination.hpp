#pragma once

#include "grid/incident_field.hpp"
#include "grid/wave_start.hpp"

namespace afdfd {

struct IncidentWave {
  IncidentField wave;
  TotalFieldRegion region;
  Start start;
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
