#include "grid/launch.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"

namespace afdfd {
namespace {

[[noreturn]] void refuse_launch(const PlaneWave& wave, double frequency, const std::string& cause) {
  throw InputError(wave.where, fmt::format("in the medium where this wave starts, at {}, {}",
                                           format_frequency(frequency), cause));
}

/// With the largest component of E real and positive. Of equal ones the first counts.
PlaneMode with_plain_phase(const PlaneMode& mode) {
  const ComplexVector& e = mode.amplitude[kElectric];
  const Complex largest = *std::max_element(
      e.begin(), e.end(), [](Complex a, Complex b) { return std::abs(a) + 1e-6 < std::abs(b); });
  return mode.times(std::abs(largest) / largest);
}

/// The sum of modes whose E across the direction is along the wave's polarisation.
std::vector<PlaneMode> modes_of_polarization(const PlaneWave& wave, const ModePair& modes) {
  const auto area = [&](const ComplexVector& a, const ComplexVector& b) {
    return dot(cross(a, b), to_complex(wave.direction));
  };
  const ComplexVector& slow = modes[0].amplitude[kElectric];
  const ComplexVector& fast = modes[1].amplitude[kElectric];
  std::array weights{area(wave.polarization, fast) / area(slow, fast),
                     area(slow, wave.polarization) / area(slow, fast)};
  const double size = length(weights[0] * slow + weights[1] * fast);
  const ModePair parts{modes[0].times(weights[0] / size), modes[1].times(weights[1] / size)};
  if (is_degenerate(modes)) return {parts[0] + parts[1]};
  return {parts.begin(), parts.end()};
}

bool needs_bloch_phase(const PlaneWave& wave, const YeeGrid& grid) {
  return std::any_of(kAxes.begin(), kAxes.end(),
                     [&](Axis a) { return grid[a].has_bloch_phase() && wave.direction[a] != 0; });
}

std::vector<PlaneMode> crystal_modes(const PlaneWave& wave, const Medium& medium, const YeeGrid& grid,
                                     double frequency) {
  const ModePair modes = GridMedium(medium, frequency).modes_along(wave.direction);
  if (wave.mode != Mode::as_polarized) {
    if (is_degenerate(modes))
      refuse_launch(wave, frequency,
                    "both waves in this direction are equally fast; give 'polarization' as s, p or a vector");
    return {with_plain_phase(modes[wave.mode == Mode::slow ? 0 : 1])};
  }
  std::vector<PlaneMode> parts = modes_of_polarization(wave, modes);
  const bool needs_one = needs_bloch_phase(wave, grid);
  std::erase_if(parts, [&](const PlaneMode& part) {
    return length(part.amplitude[kElectric]) < (needs_one ? kRightAngleSlack : 1e-12);
  });
  if (parts.size() == 1) return {parts[0].times(1 / length(parts[0].amplitude[kElectric]))};
  if (needs_one) {
    refuse_launch(wave, frequency,
                  "this polarisation is a mix of two waves, whose wave vectors differ along a periodic or "
                  "uniform axis; "
                  "write 'polarization: slow' or 'fast'");
  }
  return parts;
}

}  // namespace

std::vector<PlaneMode> launched_modes(const PlaneWave& wave, const Medium& medium, const YeeGrid& grid,
                                      double frequency) {
  std::vector<PlaneMode> modes;
  if (!medium.is_isotropic()) {
    modes = crystal_modes(wave, medium, grid, frequency);
  } else if (wave.mode != Mode::as_polarized) {
    refuse_launch(
        wave, frequency,
        "all waves are equally fast, since it is isotropic; give 'polarization' as s, p or a vector");
  } else if (medium.epsilon(0, 0).real() <= 0 || medium.mu(0, 0).real() <= 0) {
    refuse_launch(
        wave, frequency,
        "epsilon or mu is not positive; reverse its direction, or end that object inside the domain");
  } else {
    const ComplexVector k = medium_wavenumber(medium, frequency) * to_complex(wave.direction);
    const Complex impedance = vacuum_wavenumber(frequency) * kVacuumImpedance * medium.mu(0, 0);
    modes = {{k, {wave.polarization, cross(k, wave.polarization) / impedance}}};
  }
  for (const PlaneMode& mode : modes) {
    const Complex k = dot(mode.difference, to_complex(wave.direction));
    if (!(k.real() > std::abs(k.imag())))
      refuse_launch(wave, frequency,
                    "it dies away or runs backward instead of travelling; change its direction or "
                    "polarisation, or end that object inside the domain");
    if (k.imag() != 0 && needs_bloch_phase(wave, grid))
      refuse_launch(
          wave, frequency,
          "it is lossy, so the wave would decay along a periodic or uniform axis; use normal incidence");
  }
  return modes;
}

std::vector<PlaneMode> modes_on_grid(const PlaneMode& exact, const GridMedium& medium, const YeeGrid& grid,
                                     Axis normal, Side towards) {
  // The grid turns a mode by less than this, unless the other is nearly as fast.
  constexpr double kMostTurn = 0.03;
  ComplexVector across;
  for (const Axis a : axes_across(normal)) across[a] = difference_along(grid.whole()[a], exact.difference[a]);
  const ModePair modes = medium.modes(normal, across, towards);
  const ComplexVector& e = exact.amplitude[kElectric];
  const std::array<Complex, 2> weights = weights_of_modes(modes, normal, e);
  const ModePair parts{modes[0].times(weights[0]), modes[1].times(weights[1])};
  const int larger = std::abs(weights[0]) >= std::abs(weights[1]) ? 0 : 1;
  if (!is_degenerate(modes) && std::abs(weights[1 - larger]) > kMostTurn * std::abs(weights[larger]))
    return {parts.begin(), parts.end()};
  const PlaneMode sole = is_degenerate(modes) ? parts[0] + parts[1] : parts[larger];
  return {sole.times(length(e) / length(sole.amplitude[kElectric]))};
}

}  // namespace afdfd
