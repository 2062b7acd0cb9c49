#pragma once

#include <deque>

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// Near a resonance, a response changes at a rate in proportion to exp(st), where s holds the mode's decay
/// and its distance from the frequency. A few epochs give s, and so tell early that a run will never settle.
class BuildUp {
 public:
  /// For a run that gives up at this step.
  explicit BuildUp(double last) : last_(last) {}

  /// For an epoch with this middle step, in which the response that changed most did so by `ratio` times as
  /// much as in the one before. The ratio is zero if no change is large enough to matter.
  void note(double middle, Complex ratio);

  /// Whether much of the change would still be to come when the run gives up.
  bool is_endless() const;

 private:
  double last_;
  /// Of the last three epochs.
  std::deque<double> middles_;
  /// How many epochs in a row have said so.
  int verdicts_ = 0;
};

}  // namespace afdfd
