#pragma once

#include "fdtd/settling.hpp"
#include "fdtd/stimulus.hpp"

namespace afdfd {

/// Unless the scene has a tolerance, results that are less sure than this get a warning, or are refused.
inline constexpr double kToleranceWorthAWarning = 1e-3;

/// How a run stood after its last step.
struct Ending {
  const Stimulus& stimulus;
  const Schedule& schedule;
  Index steps = 0;
  /// See Settling and FieldWatch.
  double uncertainty = 0;
  double ringing = 0;
  Precision precision = Precision::single_precision;
  bool is_hopeless = false;
};

/// Warns if the results are in doubt. Throws RunError if a run that was to settle them gave up.
void judge_ending(const Ending& ending, Warnings& warnings);

}  // namespace afdfd
