#include "fdfd/round_off.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/text.hpp"
#include "fdfd/discretization.hpp"

namespace afdfd {
namespace {

constexpr double kUnitRoundOff = std::numeric_limits<double>::epsilon();
constexpr double kRoundOffWorthAWarning = 2e-3;

double least_diagonal(const SampledTensor& sampled) {
  double least = kInfinity;
  for (const Tensor& tensor : sampled.cells.palette) {
    for (const Axis a : kAxes) least = std::min(least, std::norm(tensor(a, a)));
  }
  return std::sqrt(least);
}

/// A row of the wave matrix holds ε beside terms of 1/(μ k₀²Δ²), whose round-off acts as a false ε. That
/// matters in two ways: summed over the grid against the field's energy, and at any one place for a static
/// field, on which the large terms should cancel.
class RoundOff {
 public:
  RoundOff(const Drive& drive, const SampledMedia& media, const Fields& total)
      : drive_(drive), media_(media), discretization_(media, drive.illumination.bloch, unheard_) {
    for (const Field field : kFields) {
      // A PML holds as much of each. Only a closed domain may have a field that is all magnetic.
      if (field == kMagnetic && !media.grid.axes_with_pml().empty()) continue;
      for (const Axis a : kAxes) {
        media.grid.component(field, a).for_each([&](const GridPoint& p, Index n) {
          if (total[field][n] != 0.0) add({field, a, p}, total[field][n]);
        });
      }
    }
  }

  double relative_error() const { return std::max(false_energy_ / energy_, worst_static_); }

 private:
  /// Zero in a conductor.
  double element(Field field, Axis a, GridPoint point) const {
    for (const Axis b : kAxes) point[b] = std::min(point[b], media_.lattice(field).size[b] - 1);
    const Tensor* tensor = media_.cell(field, point).tensor;
    return tensor != nullptr ? std::abs((*tensor)(a, a)) : 0;
  }

  void add(const Sample& sample, Complex value) {
    const YeeGrid& grid = media_.grid;
    const Axis along = sample.component;
    for (const IncidentWave& incident : drive_.illumination.waves) {
      if (!incident.region.contains(sample)) value -= incident.wave.at(sample);
    }
    double weight = std::norm(sample.field == kElectric ? value : kVacuumImpedance * value);
    RealVector stiffness;
    for (const Axis a : kAxes) {
      if (grid[a].is_uniform()) continue;
      const double stretch =
          std::abs(discretization_.stretch().along(a, staggering(sample)[a], sample.point[a]));
      weight *= stretch;
      if (grid.whole()[a].cells() > 1 || !grid[a].is_periodic())
        stiffness[a] = std::pow(vacuum_wavenumber(media_.frequency) * grid[a].step() * stretch, -2);
    }
    const double own = element(sample.field, along, sample.point);
    energy_ += own * weight;
    if (sample.field == kMagnetic || own == 0) return;

    double across = 0;
    double least_mu = kInfinity;
    for (const Axis a : axes_across(along)) {
      const double mu = element(kMagnetic, 3 - along - a, sample.point);
      if (mu == 0) return;
      across += stiffness[a] / mu;
      least_mu = std::min(least_mu, mu);
    }
    false_energy_ += kUnitRoundOff * across * weight;
    worst_static_ =
        std::max(worst_static_, kUnitRoundOff * std::min(across, stiffness[along] / least_mu) / own);
  }

  const Drive& drive_;
  const SampledMedia& media_;
  Warnings unheard_;
  Discretization discretization_;
  double energy_ = 0;
  double false_energy_ = 0;
  double worst_static_ = 0;
};

}  // namespace

double static_weight(const Media& media) {
  std::array steps{kInfinity, kInfinity, kInfinity};
  for (const Axis a : kAxes) {
    if (!media.grid[a].is_uniform()) steps[a] = media.grid[a].least_step();
  }
  std::ranges::sort(steps);
  return std::pow(vacuum_wavenumber(media.frequency) * steps[1], 2);
}

void warn_of_round_off(const Drive& drive, const SampledMedia& media, const Fields& total,
                       Warnings& warnings) {
  double least_step = kInfinity;
  for (const Axis a : kAxes) {
    if (!media.grid[a].is_uniform()) least_step = std::min(least_step, media.grid[a].least_step());
  }
  const double phase = vacuum_wavenumber(media.frequency) * least_step;
  const double least_term =
      phase * phase * least_diagonal(*media.tensors[kElectric]) * least_diagonal(*media.tensors[kMagnetic]);
  if (2 * kUnitRoundOff < kRoundOffWorthAWarning * least_term) return;
  if (!(RoundOff(drive, media, total).relative_error() > kRoundOffWorthAWarning)) return;
  warnings.add("round-off in cells",
               fmt::format("at {} round-off may spoil the results: cells as small as {:.1e} vacuum "
                           "wavelengths are too small for epsilon and mu to count beside the curls; use "
                           "larger cells or a higher frequency, and keep epsilon and mu from zero",
                           format_frequency(media.frequency), phase / (2 * kPi)));
}

}  // namespace afdfd
