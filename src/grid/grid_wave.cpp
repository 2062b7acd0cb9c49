#include "grid/grid_wave.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

/// The Bloch components are given. The others are scaled together to meet the dispersion relation K·K = k·k.
std::optional<ComplexVector> difference_vector(const YeeGrid& grid, const ComplexVector& exact) {
  ComplexVector given;
  ComplexVector free;
  Complex shortfall;
  for (const Axis a : kAxes) {
    if (!grid[a].has_bloch_phase()) {
      free[a] = exact[a];
      continue;
    }
    if (!grid[a].is_uniform() && std::abs(exact[a]) * grid[a].step() >= kPi) return std::nullopt;
    given[a] = grid[a].difference_wavenumber(exact[a].real());
    shortfall += exact[a] * exact[a] - given[a] * given[a];
  }
  free = std::sqrt(1.0 + shortfall / dot(free, free)) * free;
  for (const Axis a : kAxes) {
    if (std::abs(free[a].real()) * grid[a].width(grid[a].end_cell(entry_side(free[a]))) >= 2)
      return std::nullopt;
  }
  return given + free;
}

}  // namespace

void refuse_coarse_grid(const PlaneWave& wave, double frequency) {
  throw InputError(wave.where,
                   fmt::format("the grid is too coarse to carry this wave at {}; use a smaller step, "
                               "and check the units of the frequency and the lengths",
                               format_frequency(frequency)));
}

GridWave::GridWave(const PlaneWave& wave, const Medium& medium, const YeeGrid& grid, double frequency)
    : grid_(&grid), anchor_(phase_anchor(grid)) {
  const ComplexVector exact = medium_wavenumber(medium, frequency) * to_complex(wave.direction);
  const std::optional<ComplexVector> found = difference_vector(grid, exact);
  if (!found) refuse_coarse_grid(wave, frequency);
  const ComplexVector& difference = difference_ = *found;
  for (const Axis a : kAxes) bloch_[a] = grid[a].has_bloch_phase() ? exact[a].real() : 0;
  // On the grid E is normal to K, which differs from k at second order.
  const ComplexVector transverse =
      wave.polarization - dot(difference, wave.polarization) / dot(difference, difference) * difference;
  phase_at_anchor_ = std::exp(-kJ * dot(exact, to_complex(anchor_)));
  amplitude_[kElectric] = phase_at_anchor_ * normalized(transverse);
  amplitude_[kMagnetic] = cross(difference, amplitude_[kElectric]) /
                          (vacuum_wavenumber(frequency) * kVacuumImpedance * medium.mu(0, 0));
  for (const Axis a : kAxes) profiles_[a] = axis_profile(grid[a], difference[a], bloch_[a], anchor_[a]);
}

RealVector GridWave::poynting() const {
  const auto& [e, h] = amplitude_;
  const ComplexVector product = cross(e, {std::conj(h[0]), std::conj(h[1]), std::conj(h[2])});
  RealVector result;
  for (const Axis a : kAxes) {
    const GridAxis& axis = (*grid_)[a];
    const int cell = axis.end_cell(entry_side(difference_[a]));
    result[a] = 0.5 * (product[a] * axis.averaging_factor_in(cell, difference_[a])).real();
  }
  return result;
}

bool GridWave::is_lossless() const {
  return std::all_of(difference_.begin(), difference_.end(), [](Complex k) { return k.imag() == 0; });
}

void GridWave::add(const GridWave& other) {
  for (const Field field : kFields) amplitude_[field] = amplitude_[field] + other.amplitude_[field];
}

Complex GridWave::at(const Sample& sample) const {
  const Staggering place = staggering(sample);
  Complex value = amplitude_[sample.field][sample.component];
  for (const Axis a : kAxes) value *= profiles_[a][place[a]][sample.point[a]];
  return value;
}

Complex GridWave::carrier(const Staggering& place, const GridPoint& point) const {
  Complex value = phase_at_anchor_;
  for (const Axis a : kAxes) value *= profiles_[a][place[a]][point[a]];
  return value;
}

FieldValues GridWave::values(Field field) const {
  FieldValues values(grid_->size(field));
  for (const Axis a : kAxes) {
    if (amplitude_[field][a] == 0.0) continue;
    grid_->component(field, a).for_each([&](const GridPoint& p, Index n) { values[n] = at({field, a, p}); });
  }
  return values;
}

}  // namespace afdfd
