#pragma once

#include "grid/yee_grid.hpp"

namespace afdfd {

/// The wavenumber in an isotropic medium, in rad/m, for a wave that does not grow.
Complex medium_wavenumber(const Medium& medium, double frequency);

/// The root of k² that decays, or else travels, in the positive direction.
Complex outgoing_root(Complex square);

/// The point of the range nearest the origin. Phases follow the grid's wavenumber inside the range and the
/// true one from here to the origin, so that a device far from the origin suffers no more dispersion.
RealVector phase_anchor(const YeeGrid& grid);

/// A plane wave in an isotropic medium. It satisfies the difference equations exactly, unless it crosses a
/// graded periodic axis, where it does so to second order.
class GridWave {
 public:
  /// Throws InputError if the grid is too coarse to carry it.
  GridWave(const PlaneWave& wave, const Medium& medium, const YeeGrid& grid, double frequency);

  /// The wave vector along periodic and uniform axes, and zero along the others.
  RealVector bloch() const { return bloch_; }
  /// The time-averaged Poynting vector as the grid measures it, in W/m².
  RealVector poynting() const;
  bool is_lossless() const;

  /// Superposes a wave with the same direction.
  void add(const GridWave& other);
  Complex at(const Sample& sample) const;
  /// How the wave varies from place to place, with 1 at the origin.
  Complex carrier(const Staggering& place, const GridPoint& point) const;
  /// All of a field's samples.
  FieldValues values(Field field) const;

 private:
  /// By place. The wave is the product of one such profile along each axis.
  std::array<std::vector<Complex>, 2> profile(Axis a) const;

  const YeeGrid* grid_;
  RealVector anchor_;
  RealVector bloch_;
  /// K, with K·K = k·k.
  ComplexVector difference_;
  Complex phase_at_anchor_;
  /// E and H at the anchor.
  std::array<ComplexVector, 2> amplitude_;
  std::array<std::array<std::vector<Complex>, 2>, 3> profiles_;
};

}  // namespace afdfd
