#pragma once

#include "afdfd/model/time_settings.hpp"
#include "fdtd/waveform.hpp"

namespace afdfd {

/// What a run needs of its pulse.
struct PulseTask {
  /// In hertz.
  Interval band;
  /// For a wave with a Bloch phase, the frequency at which it would graze. The fields are then complex.
  std::optional<double> cut_off;
  /// In seconds: the time step, and the time of the first value.
  double step = 0;
  double start = 0;
  std::optional<Index> steps;
};

/// Fills in what the scene leaves open. Throws InputError for a pulse that is zero, not finite, or beyond
/// what the steps can follow.
Waveform make_waveform(const Pulse& pulse, const PulseTask& task);

}  // namespace afdfd
