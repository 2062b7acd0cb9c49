#include "fdtd/build_up.hpp"

#include <cmath>

#include "fdtd/windows.hpp"

namespace afdfd {

void BuildUp::note(double middle, Complex ratio) {
  /// Of the whole run. From any earlier, noise would decide the forecast.
  constexpr double kEarliest = 0.005;
  /// The last epoch starts before so many times `last_`, and is at most this share of it.
  constexpr double kOverrun = 1.25;
  constexpr double kLongestEpoch = 0.25;
  constexpr double kMuchToCome = 0.03;
  middles_.push_back(middle);
  if (middles_.size() > 3) middles_.pop_front();
  if (middles_.size() < 3 || ratio == 0.0 || middle < kEarliest * last_) {
    verdicts_ = 0;
    return;
  }
  const double earlier = middles_[1] - middles_[0];
  const double later = middles_[2] - middles_[1];
  const Complex s = std::log(ratio * earlier / later) / ((earlier + later) / 2);
  const double by_decay = std::abs(s.real()) * kOverrun * last_;
  const double by_fade = std::pow(s.imag() * kLongestEpoch * last_ / (2 * kWindowSharpness), 2);
  verdicts_ = std::exp(-by_decay - by_fade) > kMuchToCome ? verdicts_ + 1 : 0;
}

bool BuildUp::is_endless() const {
  constexpr int kEnoughVerdicts = 3;
  return verdicts_ >= kEnoughVerdicts;
}

}  // namespace afdfd
