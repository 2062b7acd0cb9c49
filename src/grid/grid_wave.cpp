#include "grid/grid_wave.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

ComplexVector difference_vector(const YeeGrid& grid, const ComplexVector& k) {
  return {grid[0].difference_wavenumber(k[0]), grid[1].difference_wavenumber(k[1]),
          grid[2].difference_wavenumber(k[2])};
}

/// Solves the grid's dispersion relation K·K = k·k by Newton's method. The Bloch components are kept, and
/// the others are scaled together.
std::optional<ComplexVector> grid_wave_vector(const YeeGrid& grid, const ComplexVector& exact) {
  const Complex wanted = dot(exact, exact);
  Complex scale = 1;
  for (int step = 0; step < 60; ++step) {
    ComplexVector k = exact;
    Complex slope;
    for (const Axis a : kAxes) {
      if (grid[a].has_bloch_phase()) continue;
      k[a] *= scale;
      slope += 2.0 * exact[a] * grid[a].difference_wavenumber(k[a]) * grid[a].averaging_factor(k[a]);
      if (std::abs(k[a].real()) * grid[a].step() >= kPi) return std::nullopt;
    }
    const ComplexVector difference = difference_vector(grid, k);
    const Complex error = dot(difference, difference) - wanted;
    if (std::abs(error) <= 2e-15 * std::abs(wanted)) return k;
    // Near grazing the first step could overshoot by far.
    const Complex change = error / slope;
    scale -= change * std::min(1.0, std::abs(scale) / std::abs(change));
  }
  return std::nullopt;
}

}  // namespace

Complex outgoing_root(Complex square) {
  const Complex root = std::sqrt(square);
  return root.imag() > root.real() ? -root : root;
}

Complex medium_wavenumber(const Medium& medium, double frequency) {
  return vacuum_wavenumber(frequency) * outgoing_root(medium.epsilon(0, 0) * medium.mu(0, 0));
}

RealVector phase_anchor(const YeeGrid& grid) {
  RealVector anchor;
  for (const Axis a : kAxes) anchor[a] = std::clamp(0.0, grid[a].range().low, grid[a].range().high);
  return anchor;
}

GridWave::GridWave(const PlaneWave& wave, const Medium& medium, const YeeGrid& grid, double frequency)
    : grid_(&grid), anchor_(phase_anchor(grid)) {
  const ComplexVector exact = medium_wavenumber(medium, frequency) * to_complex(wave.direction);
  const std::optional<ComplexVector> k = grid_wave_vector(grid, exact);
  if (!k) {
    throw InputError(wave.where,
                     fmt::format("the grid is too coarse to carry this wave at {}; use a smaller step, "
                                 "and check the units of the frequency and the lengths",
                                 format_frequency(frequency)));
  }
  k_ = *k;
  // On the grid E is normal to K, which differs from k at second order.
  const ComplexVector difference = difference_vector(grid, k_);
  const ComplexVector transverse =
      wave.polarization - dot(difference, wave.polarization) / dot(difference, difference) * difference;
  amplitude_[kElectric] = std::exp(-kJ * dot(exact, to_complex(anchor_))) * normalized(transverse);
  amplitude_[kMagnetic] = cross(difference, amplitude_[kElectric]) /
                          (vacuum_wavenumber(frequency) * kVacuumImpedance * medium.mu(0, 0));
}

RealVector GridWave::bloch() const {
  RealVector result;
  for (const Axis a : kAxes) result[a] = (*grid_)[a].has_bloch_phase() ? k_[a].real() : 0;
  return result;
}

RealVector GridWave::poynting() const {
  const auto& [e, h] = amplitude_;
  const ComplexVector product = cross(e, {std::conj(h[0]), std::conj(h[1]), std::conj(h[2])});
  RealVector result;
  for (const Axis a : kAxes) result[a] = 0.5 * (product[a] * (*grid_)[a].averaging_factor(k_[a])).real();
  return result;
}

bool GridWave::is_lossless() const {
  return std::all_of(k_.begin(), k_.end(), [](Complex k) { return k.imag() == 0; });
}

void GridWave::add(const GridWave& other) {
  for (const Field field : kFields) amplitude_[field] = amplitude_[field] + other.amplitude_[field];
}

void GridWave::add_to(FieldValues& values, Field field, Complex factor) const {
  for (const Axis component : kAxes) {
    const Lattice lattice = grid_->component(field, component);
    std::array<std::vector<Complex>, 3> phase;
    for (const Axis a : kAxes) {
      for (int n = 0; n < lattice.size[a]; ++n) {
        phase[a].push_back(std::exp(-kJ * k_[a] * ((*grid_)[a].position(lattice.place[a], n) - anchor_[a])));
      }
    }
    const Complex amplitude = factor * amplitude_[field][component];
    lattice.for_each([&](const GridPoint& p, Index n) {
      values[n] += amplitude * phase[0][p[0]] * phase[1][p[1]] * phase[2][p[2]];
    });
  }
}

}  // namespace afdfd
