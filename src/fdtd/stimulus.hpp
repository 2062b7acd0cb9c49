#pragma once

#include "fdtd/filter_design.hpp"
#include "fdtd/stage.hpp"
#include "grid/lazy_media.hpp"

namespace afdfd {

/// One pulse through the grid.
struct RunPlan {
  const Excitation* excitation = nullptr;
  /// Among the excitation's runs.
  int number = 0;
  /// The indices of the scene's frequencies that it gives results for, from the lowest frequency up.
  std::vector<std::size_t> rows;
  Index least_steps = 0;
};

/// Something that follows the pulse: one sample of an incident wave, or a dipole's current.
struct Signal {
  /// Or -1 for a current.
  int wave = -1;
  /// Of a current, only the field counts: the one in whose curl it stands.
  Sample sample;
  Complex current;
  /// If so it is the sample's `surface_blur`, not the wave itself.
  bool is_blur = false;
};

/// How the sources of a run vary in time. The pulse is the field of the first source to act, where it enters
/// the range; the others keep the phases to it that they have in the frequency domain.
class Stimulus {
 public:
  Stimulus(const Stage& stage, const RunPlan& plan);

  /// The media and the waves as the grid has them at one of `angles`.
  LazyMedia media_at(std::size_t tone) const;
  Illumination illumination_in(const Media& media) const;
  /// At the scene's highest frequency.
  const IncidentWave& incident(int wave) const { return stage.illumination(excitation).waves[wave]; }
  const TotalFieldRegion& region(int wave) const { return incident(wave).region; }

  /// For values of H and of currents that lie this many steps after the step's number.
  FilterTargets targets(const std::vector<Signal>& signals, double magnetic_offset) const;
  FilterGoal goal(bool keeps_shape) const { return {waveform, angles, keeps_shape, is_complex}; }
  /// Turns the ratio of a transform of E to that of the waveform into the response to sources as the scene
  /// gives them.
  Complex normalization(std::size_t tone) const;

  const Stage& stage;
  const Excitation& excitation;
  /// In hertz, ascending.
  const std::vector<double> frequencies;
  const bool is_complex;
  /// The time of the waveform's first value, in steps. Currents act between steps.
  const double start;
  const Waveform waveform;
  /// Whether the waveform goes on for ever at the run's frequencies, so that results come from the steady
  /// state.
  const bool is_steady;
  /// How far each frequency turns in a step.
  const std::vector<double> angles;
  const Clock clock;
  const MaterialModel model;
  const RealVector bloch;

 private:
  std::optional<std::vector<IncidentField>> waves_at(double angle, Detail detail) const;
  Complex response(const Signal& signal, const std::vector<IncidentField>& waves) const;
  /// That of the first source to act, where it enters.
  Complex leading_phase(const std::vector<IncidentField>& waves) const;
  void find_leader();

  /// A wave, or -1 for a dipole.
  int leader_ = -1;
  GridPoint entry_{};
};

}  // namespace afdfd
