#include "fdtd/transform.hpp"

#include <algorithm>

namespace afdfd {

Transform::Transform(std::vector<Address> addresses, std::vector<double> angles)
    : addresses_(std::move(addresses)),
      angles_(std::move(angles)),
      sums_(addresses_.size() * angles_.size()),
      pulse_(angles_.size()),
      phasors_(angles_.size()) {}

void Transform::add(const Stepper& stepper, Index step, Complex pulse, double weight, Team& team) {
  constexpr std::size_t kWorthThreads = 20'000;
  if (weight == 0) return;
  for (std::size_t tone = 0; tone < angles_.size(); ++tone) {
    phasors_[tone] = std::polar(weight, -angles_[tone] * static_cast<double>(step));
    pulse_[tone] += phasors_[tone] * pulse;
  }
  const int parts = sums_.size() < kWorthThreads ? 1 : team.size();
  team.run(parts, [&](int n) {
    add_range(stepper, addresses_.size() * n / parts, addresses_.size() * (n + 1) / parts);
  });
}

void Transform::add_range(const Stepper& stepper, std::size_t first, std::size_t end) {
  std::array<Complex, 256> values;
  for (; first < end; first += values.size()) {
    const std::size_t count = std::min(values.size(), end - first);
    stepper.read(std::span(addresses_).subspan(first, count), values.data());
    for (std::size_t tone = 0; tone < angles_.size(); ++tone) {
      // Written out, since the library's product stops to look for infinities.
      const Complex turn = phasors_[tone];
      const Complex quarter_turn(-turn.imag(), turn.real());
      Complex* sums = &sums_[tone * addresses_.size() + first];
      for (std::size_t n = 0; n < count; ++n)
        sums[n] += turn * values[n].real() + quarter_turn * values[n].imag();
    }
  }
}

}  // namespace afdfd
