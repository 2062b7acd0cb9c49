#pragma once

#include "grid/yee_grid.hpp"

namespace afdfd {

/// The wavenumber in an isotropic medium, in rad/m, for a wave that does not grow.
Complex medium_wavenumber(const Medium& medium, double frequency);

/// The root of k² that decays, or else travels, in the positive direction.
Complex outgoing_root(Complex square);

/// Whether ε or μ has an element off its diagonal.
bool is_coupled(const Tensor& tensor);
inline bool is_coupled(const Medium& medium) { return is_coupled(medium.epsilon) || is_coupled(medium.mu); }
bool is_lossless(const Medium& medium);

/// A plane wave that a uniform medium carries.
struct PlaneMode {
  /// K, what central differences make of the wave vector. Off the grid it is the wave vector.
  ComplexVector difference;
  /// E in V/m and H in A/m.
  std::array<ComplexVector, 2> amplitude;

  PlaneMode times(Complex factor) const {
    return {difference, {factor * amplitude[0], factor * amplitude[1]}};
  }
  /// Of two with the same K.
  friend PlaneMode operator+(const PlaneMode& a, const PlaneMode& b) {
    return {a.difference, {a.amplitude[0] + b.amplitude[0], a.amplitude[1] + b.amplitude[1]}};
  }
};

using ModePair = std::array<PlaneMode, 2>;

/// Of a wavenumber.
inline constexpr double kModeRoundOff = 1e-10;

/// Whether two modes differ in K by no more than round-off.
inline bool is_degenerate(const ModePair& modes) {
  return length(modes[0].difference - modes[1].difference) <= kModeRoundOff * length(modes[0].difference);
}

/// The weights with which two modes' E add up to a vector along the two axes across `normal`.
std::array<Complex, 2> weights_of_modes(const ModePair& modes, Axis normal, const ComplexVector& e);

/// The widths of the cells that a wave meets in one layer of cells. Across it they are the root mean squares.
RealVector steps_in_layer(const YeeGrid& grid, Axis normal, int cell);

/// A uniform medium as a plane wave on the grid finds it. Off-diagonal elements act on the means of
/// neighbours, so the tensors depend on the wave vector, and in another way under each method.
class GridMedium {
 public:
  /// With steps of zero it is the medium itself.
  GridMedium(const Medium& medium, double frequency, Method method = Method::fdfd,
             const RealVector& steps = {})
      : medium_(medium), frequency_(frequency), method_(method), steps_(steps) {}

  const Medium& medium() const { return medium_; }

  /// The two modes that have these components of K across `normal`, and carry power or decay towards one of
  /// its sides. The slower comes first, and each has 1 V/m. If they are equally fast, the first has its E
  /// along `s`, which lies across the normal; by default that is across the plane of incidence.
  ModePair modes(Axis normal, const ComplexVector& across, Side towards,
                 std::optional<RealVector> s = {}) const;

  /// The two modes whose phase travels in a direction, off the grid. The slower comes first.
  ModePair modes_along(const RealVector& direction) const;

  /// cos(kΔ/2) along each axis.
  ComplexVector averaging(const ComplexVector& difference) const;
  /// The mean flow of energy in a mode that does not decay, as the difference equations conserve it, in W/m².
  RealVector poynting(const PlaneMode& mode) const;

 private:
  Medium effective(const ComplexVector& difference) const;
  ModePair isotropic_modes(Axis normal, ComplexVector difference, Side towards, const ComplexVector& s) const;

  Medium medium_;
  double frequency_;
  Method method_;
  RealVector steps_;
};

/// Σ a*ᵢ bᵢ
Complex inner(const ComplexVector& a, const ComplexVector& b);

}  // namespace afdfd
