#include "grid/beam_spectrum.hpp"

#include <algorithm>

#include "core/constants.hpp"

namespace afdfd {
namespace {

/// A Gaussian exp(-x²) has fallen to 1e-6 and to 1e-4 here.
constexpr double kEndOfSpectrum = 3.72;
constexpr double kEndOfBeam = 3.04;
/// Waves whose cosine to the normal is below about this fade out.
constexpr double kFadingCosine = 0.15;
/// The steepest ray whose images are kept away, in radians from the normal.
constexpr double kSteepestRay = 1.35;
constexpr double kMostWavesInPlane = 8'000;
constexpr double kMostWavesInSpace = 40'000;

/// The angle from the beam's axis at which its spectrum is exp(-x²).
double spread(double x, double k, double waist) { return std::asin(std::min(1.0, 2 * x / (k * waist))); }

}  // namespace

BeamSpectrum::BeamSpectrum(const PlaneWave& wave, const YeeGrid& grid, Axis normal, double k,
                           const Interval& band, double path)
    : wave_(wave), beam_(wave.beam.value()), normal_(normal), k_(k) {
  for (const Axis a : kAxes) heading_[a] = grid[a].is_uniform() ? 0 : wave.direction[a];
  const double in_plane = length(heading_);
  heading_ = heading_ / in_plane;
  for (const int which : {0, 1}) {
    const Axis a = axes_across(normal)[which];
    const GridAxis& axis = grid.whole()[a];
    Row& row = rows_[which];
    if (axis.is_periodic()) row.spacing = 2 * kPi / axis.range().width();
    if (!axis.has_bloch_phase()) row = open_row(a, axis, {band.low * in_plane, band.high * in_plane}, path);
    row.centre = k * wave.direction[a];
    if (!axis.is_uniform())
      row.reach = 2 * k * std::sin(spread(kEndOfSpectrum, band.low * in_plane, beam_.waist) / 2);
  }
}

// The waves keep their directions from one frequency to the next, so that the sum varies smoothly.
BeamSpectrum::Row BeamSpectrum::open_row(Axis a, const GridAxis& axis, const Interval& band,
                                         double path) const {
  const double tilt = std::atan2(std::abs(heading_[a]), std::abs(heading_[normal_]));
  const double steepest =
      std::min(tilt + spread(kEndOfBeam, band.low, beam_.waist), std::max(tilt, kSteepestRay));
  const double to_far_end = std::abs(beam_.focus[a] - axis.range().centre()) + axis.range().width() / 2;
  const double period =
      to_far_end + path * std::tan(steepest) + kEndOfBeam * beam_.waist / std::abs(heading_[normal_]);
  return {0, 2 * kPi / period * k_ / band.high, 0};
}

std::vector<double> BeamSpectrum::wavenumbers(int which) const {
  const auto& [centre, spacing, reach] = rows_[which];
  if (spacing == 0) return {centre};
  std::vector<double> all;
  const auto last = static_cast<int>(reach / spacing);
  for (int n = -last; n <= last; ++n) {
    if (std::abs(centre + n * spacing) < k_) all.push_back(centre + n * spacing);
  }
  return all;
}

bool BeamSpectrum::is_affordable() const {
  double count = 1;
  for (const Row& row : rows_) count *= row.spacing > 0 ? 2 * std::min(row.reach, k_) / row.spacing : 1;
  return count <= (rows_[0].spacing > 0 && rows_[1].spacing > 0 ? kMostWavesInSpace : kMostWavesInPlane);
}

bool BeamSpectrum::lengthen(int which) {
  rows_[which].spacing /= 2;
  if (is_affordable()) return true;
  rows_[which].spacing *= 2;
  return false;
}

// In the focal plane, E across the axis is p exp(-r²/w²). Each of its Fourier components gets the part along
// the axis that makes it a plane wave.
std::optional<BeamSpectrum::Wave> BeamSpectrum::wave_at(double ku, double kv) const {
  constexpr double kLeastStrength = 1e-8;
  const double normal_square = k_ * k_ - ku * ku - kv * kv;
  if (normal_square <= 0) return std::nullopt;
  RealVector k;
  k[axes_across(normal_)[0]] = ku;
  k[axes_across(normal_)[1]] = kv;
  k[normal_] = std::copysign(std::sqrt(normal_square), heading_[normal_]);
  const double along = dot(k, heading_);
  double sideways_square = k[normal_] * k[normal_] - along * along;
  double density = 1;
  for (const int which : {0, 1}) {
    if (rows_[which].spacing == 0) continue;
    sideways_square += std::pow(which == 0 ? ku : kv, 2);
    density *= rows_[which].spacing * beam_.waist / (2 * std::sqrt(kPi));
  }
  const double strength = std::exp(-sideways_square * beam_.waist * beam_.waist / 4) *
                          -std::expm1(-std::pow(k[normal_] / (kFadingCosine * k_), 4));
  if (along <= 0 || strength < kLeastStrength) return std::nullopt;
  const ComplexVector& p = wave_.polarization;
  return Wave{k, density * strength / std::abs(k[normal_]) *
                     (along * p - dot(p, to_complex(k)) * to_complex(heading_))};
}

}  // namespace afdfd
