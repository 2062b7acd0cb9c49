#include "fdtd/stimulus.hpp"

#include <algorithm>

#include "fdtd/pulses.hpp"

namespace afdfd {
namespace {

/// A change of angle that gives a delay from two phases. It tells delays of up to 3e8 steps apart.
constexpr double kNudge = 1e-8;
constexpr Staggering kNodes{kNode, kNode, kNode};

double delay_between(Complex phase, Complex nudged) { return -std::arg(nudged * std::conj(phase)) / kNudge; }

std::vector<double> frequencies_of(const Scene& scene, const RunPlan& plan) {
  std::vector<double> frequencies;
  for (const std::size_t row : plan.rows) frequencies.push_back(scene.frequencies[row]);
  return frequencies;
}

/// The part of a direction that lies along periodic and uniform axes.
RealVector bloch_part(RealVector direction, const YeeGrid& grid) {
  for (const Axis a : kAxes) direction[a] = grid[a].has_bloch_phase() ? direction[a] : 0;
  return direction;
}

Waveform waveform_for(const Stage& stage, const Excitation& excitation,
                      const std::vector<double>& frequencies, double start) {
  PulseTask task{{frequencies.front(), frequencies.back()},
                 std::nullopt,
                 stage.step(),
                 start * stage.step(),
                 stage.steps()};
  for (const PlaneWave& wave : excitation.plane_waves) {
    const double sine = length(bloch_part(wave.direction, stage.grid()));
    if (sine > 0) task.cut_off = std::max(task.cut_off.value_or(0), sine * task.band.low);
  }
  return make_waveform(stage.scene().time.pulse, task);
}

bool holds_steadily(const Waveform& waveform, const std::vector<double>& frequencies, double step) {
  constexpr double kLeastAmplitude = 0.01;
  return std::all_of(frequencies.begin(), frequencies.end(), [&](double hertz) {
    return waveform.steady_level(2 * kPi * hertz * step) > kLeastAmplitude;
  });
}

/// A pulse holds the angle at which the grid has no error in time. A steady wave holds only its own.
std::vector<double> angles_of(std::vector<double> frequencies, double step, bool is_steady) {
  for (double& value : frequencies) value = is_steady ? 2 * kPi * value * step : Clock{step}.angle(value);
  return frequencies;
}

/// The node of the range that a wave reaches first.
GridPoint entry_node(const PlaneWave& wave, const YeeGrid& grid) {
  GridPoint node{};
  for (const Axis a : kAxes)
    node[a] = grid[a].has_bloch_phase() ? grid[a].cell_at(phase_anchor(grid)[a])
                                        : grid[a].end_node(wave.direction[a] >= 0 ? 0 : 1);
  return node;
}

Complex response(const Signal& signal, const std::vector<GridWave>& waves) {
  if (signal.wave < 0) return signal.current;
  return waves[signal.wave].at(signal.sample) * (signal.sample.field == kElectric ? 1 : kVacuumImpedance);
}

}  // namespace

Stimulus::Stimulus(const Stage& stage, const RunPlan& plan)
    : stage(stage),
      excitation(*plan.excitation),
      frequencies(frequencies_of(stage.scene(), plan)),
      is_complex(is_oblique(excitation, stage.grid())),
      start(excitation.plane_waves.empty() ? 0.5 : 0),
      waveform(waveform_for(stage, excitation, frequencies, start)),
      is_steady(holds_steadily(waveform, frequencies, stage.step())),
      angles(angles_of(frequencies, stage.step(), is_steady)),
      clock(Clock::tuned(stage.step(), frequencies[frequencies.size() / 2], angles[angles.size() / 2])),
      model(stage.scene(), frequencies[frequencies.size() / 2]),
      bloch(illumination_in(media_at(0)).bloch) {
  find_leader();
}

LazyMedia Stimulus::media_at(std::size_t tone) const {
  return {stage.geometry(), clock.frequency(angles[tone]), clock.material_frequency(angles[tone])};
}

Illumination Stimulus::illumination_in(const Media& media) const {
  return illuminate_again(stage.scene(), excitation, media, stage.illumination(excitation));
}

std::optional<std::vector<GridWave>> Stimulus::waves_at(double angle) const {
  if (angle <= 0 || angle >= kPi) return std::nullopt;
  const YeeGrid& grid = stage.grid();
  const double frequency = clock.frequency(angle);
  std::vector<GridWave> waves;
  for (PlaneWave wave : excitation.plane_waves) {
    const RealVector position =
        grid.position({kMid, kMid, kMid}, stage.illumination(excitation).waves[waves.size()].start);
    const Medium medium =
        model.medium(top_body(stage.geometry().bodies, position), position, clock.material_frequency(angle));
    if (!medium.is_isotropic() || medium.epsilon(0, 0).real() <= 0 || medium.mu(0, 0).real() <= 0)
      return std::nullopt;
    if (is_complex) {
      // The Bloch vector is fixed, so the angle changes with the frequency.
      const RealVector along = bloch / medium_wavenumber(medium, frequency).real();
      if (!(length(along) < 1)) return std::nullopt;
      wave.direction = along + std::sqrt(1 - dot(along, along)) *
                                   normalized(wave.direction - bloch_part(wave.direction, grid));
    }
    try {
      waves.emplace_back(wave, medium, grid, frequency);
    } catch (const InputError&) {
      return std::nullopt;  // too short for the grid
    }
  }
  return waves;
}

void Stimulus::find_leader() {
  const double angle = angles[angles.size() / 2];
  const auto waves = waves_at(angle);
  const auto nudged = waves_at(angle + kNudge);
  double earliest = excitation.dipoles.empty() ? kInfinity : 0;
  for (int n = 0; waves && nudged && n < std::ssize(*waves); ++n) {
    const GridPoint node = entry_node(excitation.plane_waves[n], stage.grid());
    const double delay = delay_between((*waves)[n].carrier(kNodes, node), (*nudged)[n].carrier(kNodes, node));
    if (delay < earliest) std::tie(earliest, leader_, entry_) = std::tie(delay, n, node);
  }
}

Complex Stimulus::leading_phase(const std::vector<GridWave>& waves) const {
  return leader_ < 0 ? 1 : waves[leader_].carrier(kNodes, entry_);
}

FilterTargets Stimulus::targets(const std::vector<Signal>& signals, double magnetic_offset) const {
  FilterTargets targets;
  const double middle = angles[angles.size() / 2];
  const std::array waves{waves_at(middle), waves_at(middle + kNudge)};
  for (const Signal& signal : signals) {
    const auto phase = [&](const std::vector<GridWave>& own) {
      return (signal.wave < 0 ? 1
                              : own[signal.wave].carrier(staggering(signal.sample), signal.sample.point)) /
             leading_phase(own);
    };
    targets.delays.push_back(
        waves[0] && waves[1] ? std::llround(delay_between(phase(*waves[0]), phase(*waves[1]))) : 0);
  }
  targets.at = [this, &signals, magnetic_offset](double angle) -> FilterTargets::Responses {
    std::optional<std::vector<GridWave>> own = waves_at(angle);
    if (!own) return {};
    const Complex electric = std::polar(1.0, -angle * start) / leading_phase(*own);
    const Complex magnetic = electric * std::polar(1.0, angle * magnetic_offset);
    return [&signals, own = std::move(*own), electric, magnetic](Index n) {
      return response(signals[n], own) *
             (signals[n].wave >= 0 && signals[n].sample.field == kElectric ? electric : magnetic);
    };
  };
  return targets;
}

Complex Stimulus::normalization(std::size_t tone) const {
  return leading_phase(waves_at(angles[tone]).value()) * std::polar(1.0, angles[tone] * start);
}

}  // namespace afdfd
