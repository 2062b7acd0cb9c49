#include "fdtd/filter_bank.hpp"

#include <algorithm>
#include <numeric>

#include "core/parallel.hpp"

namespace afdfd {

FilterBank::FilterBank(const FilterTargets& targets, const FilterGoal& goal, const FilterDesign& design,
                       Index lead)
    : waveform_(goal.waveform), lead_(lead), delays_(targets.delays), signals_(delays_.size()) {
  constexpr Index kBlock = 256;
  constexpr Index kLeastAhead = 64;
  constexpr Index kMostAhead = 1 << 16;
  if (delays_.empty()) return;
  const Index gaps = design.taps() - 1;
  spacing_ = design.lag(1) - design.lag(0);
  longest_ = *std::max_element(delays_.begin(), delays_.end());
  latest_ = longest_ + design.lag(gaps);
  const Index spread = longest_ - *std::min_element(delays_.begin(), delays_.end());
  ahead_ = std::clamp(spread + gaps * spacing_, kLeastAhead, kMostAhead);
  pitch_ = std::min(spacing_, spread + ahead_);
  history_.resize(gaps * pitch_ + spread + ahead_);
  const Index count = std::ssize(delays_);
  real_.resize(design.taps(), count);
  if (goal.is_complex) imaginary_.resize(design.taps(), count);
  parallel_for((count + kBlock - 1) / kBlock, [&](Index block) {
    std::vector<Index> signals(std::min(kBlock, count - block * kBlock));
    std::iota(signals.begin(), signals.end(), block * kBlock);
    const Eigen::MatrixXcd weights = design.weights(targets, signals);
    real_.middleCols(signals.front(), weights.cols()) = weights.real();
    if (goal.is_complex) imaginary_.middleCols(signals.front(), weights.cols()) = weights.imag();
  });
}

const std::vector<Complex>& FilterBank::signals_at(Index step, Team& team) {
  constexpr Index kWorthThreads = 20'000;
  if (signals_.empty()) return signals_;
  if (!first_ || step < *first_ || step >= *first_ + ahead_) recall(step);
  if (is_silent_) return signals_;
  const Index count = std::ssize(signals_);
  if (real_.size() < kWorthThreads) {
    filter(step, 0, count);
  } else {
    team.run(team.size(),
             [&](int n) { filter(step, count * n / team.size(), count * (n + 1) / team.size()); });
  }
  return signals_;
}

void FilterBank::recall(Index step) {
  first_ = step;
  for (Index n = 0; n < std::ssize(history_); ++n) {
    const Index left_out = std::min(n / pitch_, real_.rows() - 1) * (spacing_ - pitch_);
    history_[n] = waveform_(step - latest_ + n + left_out - lead_);
  }
  is_silent_ = std::all_of(history_.begin(), history_.end(), [](Complex value) { return value == 0.0; });
  std::fill(signals_.begin(), signals_.end(), 0);
}

void FilterBank::filter(Index step, Index first, Index end) {
  for (Index signal = first; signal < end; ++signal) {
    const Index now = step - *first_ + longest_ - delays_[signal] + (real_.rows() - 1) * pitch_;
    Complex sum;
    for (Index tap = 0; tap < real_.rows(); ++tap) sum += real_(tap, signal) * history_[now - tap * pitch_];
    Complex quadrature;
    for (Index tap = 0; tap < imaginary_.rows(); ++tap)
      quadrature += imaginary_(tap, signal) * history_[now - tap * pitch_];
    signals_[signal] = {sum.real() - quadrature.imag(), sum.imag() + quadrature.real()};
  }
}

}  // namespace afdfd
