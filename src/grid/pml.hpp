#pragma once

#include "grid/media.hpp"
#include "grid/stretch.hpp"

namespace afdfd {

/// As in "the low x PML".
std::string pml_name(Axis axis, Side side);

/// The media that run into the PML on one side, without their averages.
std::vector<Medium> media_at_side(const Media& media, Axis axis, Side side);

/// The same at both ends of a band of frequencies.
std::vector<Medium> media_over_band(const Geometry& geometry, Axis axis, Side side, const Interval& band);

/// The refractive indices of some media. Opaque ones do not count.
struct IndexRange {
  explicit IndexRange(const std::vector<Medium>& media);

  double lowest;
  double highest = 0;
  bool has_backward_waves = false;
};

/// The waves that can meet a side, given the media there and the Bloch wave vector.
WaveBand waves_at_side(const YeeGrid& grid, double frequency, Axis axis, Side side, const IndexRange& index,
                       const RealVector& bloch, Warnings& warnings);

/// For this wavelength in the densest medium there.
Spacer spacer_at_side(const YeeGrid& grid, Axis axis, Side side, double wavelength, Warnings& warnings);

/// Scales each side's PML to the waves that can meet it.
Stretch design_stretch(const Media& media, const RealVector& bloch, Warnings& warnings);

}  // namespace afdfd
