#pragma once

#include "grid/axis_profile.hpp"
#include "grid/grid_medium.hpp"

namespace afdfd {

[[noreturn]] void refuse_coarse_grid(const PlaneWave& wave, double frequency);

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
  const YeeGrid* grid_;
  RealVector anchor_;
  RealVector bloch_;
  /// K, with K·K = k·k.
  ComplexVector difference_;
  Complex phase_at_anchor_;
  /// E and H at the anchor.
  std::array<ComplexVector, 2> amplitude_;
  /// The wave is their product.
  std::array<AxisProfile, 3> profiles_;
};

}  // namespace afdfd
