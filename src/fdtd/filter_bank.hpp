#pragma once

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
  std::vector<Index> lags_;
  Index earliest_ = 0;
  Index latest_ = 0;
  /// A column for each signal. The second is empty in a real run.
  Eigen::MatrixXd real_;
  Eigen::MatrixXd imaginary_;
  /// The pulse from step `first_` on.
  std::vector<Complex> history_;
  Index first_ = 0;
  bool is_silent_ = false;
  std::vector<Complex> signals_;
};

}  // namespace afdfd
