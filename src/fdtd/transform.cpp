#include "fdtd/transform.hpp"

#include <algorithm>

namespace afdfd {

Transform::Transform(SampleList samples, std::vector<double> angles)
    : samples_(std::move(samples)),
      angles_(std::move(angles)),
      sums_(samples_.size() * angles_.size()),
      pulse_(angles_.size()),
      phasors_(angles_.size()) {}

void Transform::add(const Glimpse& glimpse, Complex pulse, double weight, Team& team) {
  constexpr std::size_t kWorthThreads = 5000;
  const std::size_t first = samples_.places_in(glimpse).first;
  const std::size_t count = samples_.places_in(glimpse).second - first;
  if (weight == 0 || (count == 0 && !glimpse.is_last)) return;
  for (std::size_t tone = 0; tone < angles_.size(); ++tone) {
    phasors_[tone] = std::polar(weight, -angles_[tone] * static_cast<double>(glimpse.step));
    if (glimpse.is_last) pulse_[tone] += phasors_[tone] * pulse;
  }
  const int parts = count * angles_.size() < kWorthThreads ? 1 : team.size();
  team.run(parts,
           [&](int n) { add_range(glimpse, first + count * n / parts, first + count * (n + 1) / parts); });
}

void Transform::add_range(const Glimpse& glimpse, std::size_t first, std::size_t end) {
  std::array<Complex, 256> values;
  for (; first < end; first += values.size()) {
    const std::size_t count = std::min(values.size(), end - first);
    samples_.read(glimpse, first, std::span(values).first(count));
    for (std::size_t tone = 0; tone < angles_.size(); ++tone) {
      // Written out, since the library's product stops to look for infinities.
      const Complex turn = phasors_[tone];
      const Complex quarter_turn(-turn.imag(), turn.real());
      Complex* sums = &sums_[tone * samples_.size() + first];
      for (std::size_t n = 0; n < count; ++n)
        sums[n] += turn * values[n].real() + quarter_turn * values[n].imag();
    }
  }
}

}  // namespace afdfd
