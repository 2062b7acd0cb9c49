#include "fdtd/stimulus.hpp"

#include <algorithm>
#include <map>

#include "core/parallel.hpp"
#include "fdtd/pulses.hpp"
#include "fdtd/surface_blur.hpp"
#include "grid/body_at.hpp"
#include "grid/launch.hpp"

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

/// Turns a wave so that it has this Bloch vector. False if no direction does.
bool turn_to_bloch(PlaneWave& wave, const RealVector& bloch, const Host& host, const YeeGrid& grid) {
  constexpr int kRoundsInCrystal = 12;
  const RealVector heading = normalized(wave.direction - bloch_part(wave.direction, grid));
  for (int round = 0; round < (host.medium.is_isotropic() ? 1 : kRoundsInCrystal); ++round) {
    const RealVector along =
        bloch / length(launched_modes(wave, host.medium, grid, host.frequency).front().difference);
    if (!(length(along) < 1)) return false;
    wave.direction = along + std::sqrt(1 - dot(along, along)) * heading;
  }
  return true;
}

/// Keeps all the responses at each angle, which take far less memory than a beam's waves.
auto remembering(std::function<FilterTargets::Responses(double)> at, Index signals) {
  using Known = std::map<double, FilterTargets::Responses>;
  return [at = std::move(at), signals, known = std::make_shared<Known>()](double angle) {
    const auto [entry, is_new] = known->try_emplace(angle);
    if (const FilterTargets::Responses responses = is_new ? at(angle) : nullptr) {
      const auto values = std::make_shared<std::vector<Complex>>(signals);
      parallel_ranges(signals, [&](Index begin, Index end) {
        for (Index n = begin; n < end; ++n) (*values)[n] = responses(n);
      });
      entry->second = [values](Index n) { return (*values)[n]; };
    }
    return entry->second;
  };
}

/// The waveform's first value falls on the steps of E, unless only electric currents follow it.
double start_of(const Excitation& excitation) {
  const std::vector<Dipole>& dipoles = excitation.dipoles;
  const bool is_electric =
      std::any_of(dipoles.begin(), dipoles.end(), [](const Dipole& dipole) { return !dipole.is_magnetic; });
  return excitation.plane_waves.empty() && is_electric ? 0.5 : 0;
}

}  // namespace

Stimulus::Stimulus(const Stage& stage, const RunPlan& plan)
    : stage(stage),
      excitation(*plan.excitation),
      frequencies(frequencies_of(stage.scene(), plan)),
      is_complex(is_oblique(excitation, stage.grid())),
      start(start_of(excitation)),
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

std::optional<std::vector<IncidentField>> Stimulus::waves_at(double angle, Detail detail) const {
  if (angle <= 0 || angle >= kPi) return std::nullopt;
  const YeeGrid& grid = stage.grid();
  std::vector<IncidentField> waves;
  for (PlaneWave wave : excitation.plane_waves) {
    const Start& from = incident(static_cast<int>(waves.size())).start;
    const RealVector position = grid.position({kMid, kMid, kMid}, from.cell);
    const double material_frequency = clock.material_frequency(angle);
    const Host host{
        model.medium(body_at(grid, stage.geometry().bodies, position), position, material_frequency),
        from.stack, clock.frequency(angle), material_frequency};
    try {
      // The Bloch vector is fixed, so the angle changes with the frequency.
      if (is_complex && !turn_to_bloch(wave, bloch, host, grid)) return std::nullopt;
      waves.emplace_back(stage.scene(), wave, host, grid, detail);
    } catch (const InputError&) {
      return std::nullopt;  // too short for the grid, or not one that the medium carries
    }
  }
  return waves;
}

Complex Stimulus::response(const Signal& signal, const std::vector<IncidentField>& waves) const {
  if (signal.wave < 0) return signal.current;
  const IncidentField& wave = waves[signal.wave];
  return (signal.is_blur ? surface_blur(stage, wave, region(signal.wave), signal.sample)
                         : wave.at(signal.sample)) *
         (signal.sample.field == kElectric ? 1 : kVacuumImpedance);
}

void Stimulus::find_leader() {
  const double angle = angles[angles.size() / 2];
  const auto waves = waves_at(angle, Detail::carrier_only);
  const auto nudged = waves_at(angle + kNudge, Detail::carrier_only);
  double earliest = excitation.dipoles.empty() ? kInfinity : 0;
  for (int n = 0; waves && nudged && n < std::ssize(*waves); ++n) {
    const GridPoint node = entry_node(excitation.plane_waves[n], stage.grid());
    const double delay = delay_between((*waves)[n].carrier(kNodes, node), (*nudged)[n].carrier(kNodes, node));
    if (delay < earliest) std::tie(earliest, leader_, entry_) = std::tie(delay, n, node);
  }
}

Complex Stimulus::leading_phase(const std::vector<IncidentField>& waves) const {
  return leader_ < 0 ? 1 : waves[leader_].carrier(kNodes, entry_);
}

FilterTargets Stimulus::targets(const std::vector<Signal>& signals, double magnetic_offset) const {
  FilterTargets targets;
  targets.is_costly = std::any_of(excitation.plane_waves.begin(), excitation.plane_waves.end(),
                                  [](const PlaneWave& wave) { return wave.beam.has_value(); });
  if (signals.empty()) return targets;
  const double middle = angles[angles.size() / 2];
  const std::array waves{waves_at(middle, Detail::carrier_only),
                         waves_at(middle + kNudge, Detail::carrier_only)};
  for (const Signal& signal : signals) {
    const auto phase = [&](const std::vector<IncidentField>& own) {
      return (signal.wave < 0 ? 1
                              : own[signal.wave].carrier(staggering(signal.sample), signal.sample.point)) /
             leading_phase(own);
    };
    targets.delays.push_back(
        waves[0] && waves[1] ? std::llround(delay_between(phase(*waves[0]), phase(*waves[1]))) : 0);
  }
  targets.at = [this, &signals, magnetic_offset](double angle) -> FilterTargets::Responses {
    const bool is_in_band = angle >= angles.front() && angle <= angles.back();
    std::optional<std::vector<IncidentField>> own =
        waves_at(angle, is_in_band ? Detail::full : Detail::rough);
    if (!own) return {};
    const Complex electric = std::polar(1.0, -angle * start) / leading_phase(*own);
    const Complex magnetic = electric * std::polar(1.0, angle * magnetic_offset);
    return [this, &signals, own = std::move(*own), electric, magnetic](Index n) {
      return response(signals[n], own) * (signals[n].sample.field == kElectric ? electric : magnetic);
    };
  };
  if (targets.is_costly) targets.at = remembering(std::move(targets.at), std::ssize(signals));
  return targets;
}

Complex Stimulus::normalization(std::size_t tone) const {
  return leading_phase(waves_at(angles[tone], Detail::carrier_only).value()) *
         std::polar(1.0, angles[tone] * start);
}

}  // namespace afdfd
