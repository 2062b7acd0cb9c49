#pragma once

#include "core/archive.hpp"
#include "fdtd/sample_list.hpp"

namespace afdfd {

/// Running Fourier transforms of some samples, and of the pulse with the same weights.
class Transform {
 public:
  Transform(SampleList samples, std::vector<double> angles);

  void add(const Glimpse& glimpse, Complex pulse, double weight, Team& team);

  std::size_t sample_count() const { return samples_.size(); }
  std::size_t tone_count() const { return angles_.size(); }
  /// Over the pulse's. Zero if there has been no pulse yet.
  Complex response(std::size_t tone, std::size_t sample) const {
    return pulse_[tone] == 0.0 ? 0
                               : sums_[tone * samples_.size() + samples_.place_of(sample)] *
                                     std::conj(pulse_[tone]) / std::norm(pulse_[tone]);
  }

  friend void archive_members(Archive& archive, Transform& transform) {
    archive.block(std::as_writable_bytes(std::span(transform.sums_)));
    archive.block(std::as_writable_bytes(std::span(transform.pulse_)));
  }

 private:
  void add_range(const Glimpse& glimpse, std::size_t first, std::size_t end);

  SampleList samples_;
  std::vector<double> angles_;
  /// By angle, and then by place.
  std::vector<Complex> sums_;
  std::vector<Complex> pulse_;
  std::vector<Complex> phasors_;
};

}  // namespace afdfd
