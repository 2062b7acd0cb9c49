#pragma once

#include "grid/grid_medium.hpp"

namespace afdfd {

/// A Gaussian beam in an isotropic medium as a sum of plane waves, on a lattice of wave vectors across an
/// axis. Such a sum repeats. Along an open axis its period is long enough to keep the images away.
class BeamSpectrum {
 public:
  /// `k` is the medium's wavenumber at this frequency, and `band` holds the least and the most at any. `path`
  /// is the longest way along the normal from the focus to a point of the range.
  BeamSpectrum(const PlaneWave& wave, const YeeGrid& grid, Axis normal, double k, const Interval& band,
               double path);

  /// Along one of the two axes across the normal.
  std::vector<double> wavenumbers(int which) const;
  /// Doubles the period along an open axis. False if that would take too many waves.
  bool lengthen(int which);
  bool is_affordable() const;

  struct Wave {
    RealVector k;
    /// At the focus.
    ComplexVector e;
  };
  /// Empty if it does not travel, or is too weak to matter.
  std::optional<Wave> wave_at(double ku, double kv) const;

 private:
  /// The wavenumbers are centre + n × spacing, for |n| × spacing up to `reach`.
  struct Row {
    double centre = 0;
    double spacing = 0;
    double reach = 0;
  };

  Row open_row(Axis a, const GridAxis& axis, const Interval& band, double path) const;

  const PlaneWave& wave_;
  Beam beam_;
  Axis normal_;
  double k_;
  /// The beam's direction without its part along a uniform axis.
  RealVector heading_;
  std::array<Row, 2> rows_;
};

}  // namespace afdfd
