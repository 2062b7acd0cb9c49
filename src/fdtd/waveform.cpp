#include "fdtd/waveform.hpp"

#include <algorithm>
#include <bit>
#include <unsupported/Eigen/FFT>

#include "core/constants.hpp"
#include "fdtd/windows.hpp"

namespace afdfd {
namespace {

constexpr double kMostSamples = 1 << 17;
/// Of the peak.
constexpr double kSilence = 1e-7;

std::vector<double> levels_of(std::vector<Complex> samples) {
  constexpr std::size_t kPadding = 4;
  samples.resize(std::bit_ceil(std::max<std::size_t>(kPadding * samples.size(), 256)));
  std::vector<Complex> spectrum;
  Eigen::FFT<double>().fwd(spectrum, samples);
  std::rotate(spectrum.begin(), spectrum.begin() + std::ssize(spectrum) / 2, spectrum.end());
  std::vector<double> levels(spectrum.size());
  std::transform(spectrum.begin(), spectrum.end(), levels.begin(),
                 [](Complex value) { return std::sqrt(std::norm(value)); });
  const double largest = *std::max_element(levels.begin(), levels.end());
  for (double& level : levels) level /= largest;
  levels.push_back(levels.front());
  return levels;
}

}  // namespace

double Waveform::longest_span(double angle) {
  constexpr double kMargin = 0.9;
  return kMostSamples * std::max(1.0, std::floor(kMargin * kPi / angle));
}

Waveform::Waveform(Shape shape)
    : shape_(std::move(shape)),
      stride_(std::llround(std::ceil((shape_.horizon - static_cast<double>(shape_.onset)) / kMostSamples))) {
  for (Index n = shape_.onset; static_cast<double>(n) <= shape_.horizon; n += stride_) {
    const auto step = static_cast<double>(n);
    samples_.push_back(shape_.envelope ? shape_.envelope(step) : shape_.height(step));
    peak_ = std::max(peak_, std::abs(samples_.back()));
  }
  if (peak_ == 0) return;
  for (Complex& sample : samples_) sample /= peak_;

  const Index count = std::ssize(samples_);
  const Index heard = samples_.rend() - std::find_if(samples_.rbegin(), samples_.rend(),
                                                     [](Complex s) { return std::abs(s) > kSilence; });
  is_endless_ = heard > count - 1 - count / 100;
  const Index risen =
      std::find_if(samples_.begin(), samples_.end(), [](Complex s) { return std::abs(s) > 0.9; }) -
      samples_.begin();
  end_ = shape_.onset + stride_ * (is_endless_ ? 2 * risen : heard);

  std::vector<Complex> whole(samples_.begin(), samples_.begin() + std::min(count, 2 * heard));
  for (Index n = 0; n < count && is_endless_; ++n)
    whole[n] *= taper(2 * static_cast<double>(n) / static_cast<double>(count) - 1);
  levels_ = levels_of(std::move(whole));
}

/// A real pulse has its carrier at the opposite angle too.
double Waveform::from_carrier(double angle) const {
  return shape_.envelope && !is_analytic() ? std::abs(angle) - shape_.carrier : angle - shape_.carrier;
}

double Waveform::level(double angle) const {
  const double place = (from_carrier(angle) * static_cast<double>(stride_) / kPi + 1) / 2 *
                       static_cast<double>(levels_.size() - 1);
  if (place <= 0 || place >= static_cast<double>(levels_.size() - 1)) return levels_.front();
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(levels_[below], levels_[below + 1], place - std::floor(place));
}

Interval Waveform::band(double level) const {
  const auto is_heard = [&](double own) { return own >= level; };
  if (is_heard(levels_.front())) return {-kPi, kPi};
  const auto angle = [&](Index n) {
    return shape_.carrier + (2 * static_cast<double>(n) / static_cast<double>(levels_.size() - 1) - 1) * kPi /
                                static_cast<double>(stride_);
  };
  const double low = angle(std::find_if(levels_.begin(), levels_.end(), is_heard) - levels_.begin() - 1);
  const double high = angle(levels_.rend() - std::find_if(levels_.rbegin(), levels_.rend(), is_heard));
  return {shape_.envelope && !is_analytic() ? -high : low, high};
}

double Waveform::steady_level(double angle) const {
  if (!is_endless_) return 0;
  Complex sum;
  double weights = 0;
  for (std::size_t n = samples_.size() / 2; n < samples_.size(); ++n) {
    const double weight = bump(2 * static_cast<double>(n) / static_cast<double>(samples_.size()) - 1);
    sum += weight * samples_[n] * std::polar(1.0, -from_carrier(angle) * static_cast<double>(n * stride_));
    weights += weight;
  }
  return weights > 0 ? (is_analytic() || shape_.envelope ? 1 : 2) * std::abs(sum) / weights : 0;
}

}  // namespace afdfd
