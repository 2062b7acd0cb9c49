#pragma once

#include <optional>

#include "core/team.hpp"
#include "fdtd/filter_design.hpp"

namespace afdfd {

/// Gives the signals step by step.
class FilterBank {
 public:
  /// The pulse starts after `lead` steps. It refers to the waveform.
  FilterBank(const FilterTargets& targets, const FilterGoal& goal, const FilterDesign& design, Index lead);

  const std::vector<Complex>& signals_at(Index step, Team& team);
  Index lead() const { return lead_; }
  /// The step by which the pulse has passed through all filters.
  Index end() const { return waveform_.end() + lead_ + latest_; }

 private:
  void recall(Index step);
  void filter(Index step, Index first, Index end);

  const Waveform& waveform_;
  Index lead_;
  std::vector<Index> delays_;
  /// The steps between two taps.
  Index spacing_ = 1;
  /// The longest of the delays, and the same with the last tap's lag.
  Index longest_ = 0;
  Index latest_ = 0;
  /// A column for each signal. The second is empty in a real run.
  Eigen::MatrixXd real_;
  Eigen::MatrixXd imaginary_;
  /// The pulse as the taps need it for `ahead_` steps from `first_` on. From one tap to the next is `pitch_`,
  /// which is less than their spacing if what lies between them is left out.
  std::vector<Complex> history_;
  Index ahead_ = 0;
  Index pitch_ = 1;
  std::optional<Index> first_;
  bool is_silent_ = false;
  std::vector<Complex> signals_;
};

}  // namespace afdfd
