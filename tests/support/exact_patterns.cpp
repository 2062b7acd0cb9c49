#include "support/exact_patterns.hpp"

#include <utility>

#include "core/degrees.hpp"

namespace afdfd::test {
namespace {

/// The field u along the rod, and r u′/p, where p is μ or ε. Both are continuous.
using RadialState = std::array<Complex, 2>;

RadialState integrated_outward(RadialState state, int n, double from, double to, Complex p, Complex q) {
  constexpr int kSteps = 2000;
  const double h = std::log(to / from) / kSteps;
  const auto rate = [&](double step, const RadialState& y) -> RadialState {
    const double x = 2 * kPi * from * std::exp(h * step);
    return {p * y[1], (1.0 * n * n / p - q * x * x) * y[0]};
  };
  const auto moved = [&](double by, const RadialState& d) -> RadialState {
    return {state[0] + by * d[0], state[1] + by * d[1]};
  };
  for (int step = 0; step < kSteps; ++step) {
    const RadialState a = rate(step, state);
    const RadialState b = rate(step + 0.5, moved(h / 2, a));
    const RadialState c = rate(step + 0.5, moved(h / 2, b));
    const RadialState d = rate(step + 1, moved(h, c));
    state = moved(h / 6, {a[0] + 2.0 * (b[0] + c[0]) + d[0], a[1] + 2.0 * (b[1] + c[1]) + d[1]});
  }
  return state;
}

/// The state of the outgoing Hankel function. Its real part is that of Bessel's.
RadialState outgoing_state(int n, double x) {
  const auto h = [&](int m) { return Complex(std::cyl_bessel_j(m, x), -std::cyl_neumann(m, x)); };
  return {h(n), 1.0 * n * h(n) - x * h(n + 1)};
}

}  // namespace

LayeredRod::LayeredRod(const std::vector<Layer>& layers, bool e_along_rod) : absorption_(layers.size()) {
  const double x = 2 * kPi * layers.back().radius;
  for (int n = 0; n < x + 8; ++n) {
    double radius = 1e-4 * layers[0].radius;
    RadialState state{1, 1.0 * n / (e_along_rod ? layers[0].mu : layers[0].epsilon)};
    std::vector<double> inflows{0};
    for (const auto& [outer, epsilon, mu] : layers) {
      state =
          integrated_outward(state, n, radius, outer, e_along_rod ? mu : epsilon, e_along_rod ? epsilon : mu);
      inflows.push_back((std::conj(state[0]) * state[1]).imag());
      radius = outer;
    }
    const RadialState h = outgoing_state(n, x);
    const Complex a = (state[0] * h[1].real() - state[1] * h[0].real()) / (state[0] * h[1] - state[1] * h[0]);
    coefficients_.push_back(a);
    const double scale = (n == 0 ? 1 : 2) * std::norm((h[0].real() - a * h[0]) / state[0]);
    for (std::size_t layer = 0; layer < layers.size(); ++layer)
      absorption_[layer] += scale * (inflows[layer + 1] - inflows[layer]);
  }
}

Complex LayeredRod::pattern(double phi) const {
  Complex sum = coefficients_[0];
  for (int n = 1; n < std::ssize(coefficients_); ++n) sum += 2 * cosd(n * phi) * coefficients_[n];
  return -std::polar(1 / kPi, kPi / 4) * sum;
}

std::array<Complex, 2> mie_amplitudes(double radius, Complex epsilon, double theta) {
  constexpr int kTerms = 14;
  const double x = 2 * kPi * radius;
  const Complex m = std::sqrt(epsilon);
  std::vector<Complex> log_slope(4 * std::size_t{kTerms});
  for (int n = static_cast<int>(log_slope.size()) - 1; n > 0; --n)
    log_slope[n - 1] = 1.0 * n / (m * x) - 1.0 / (log_slope[n] + 1.0 * n / (m * x));
  const auto xi = [&](int n) { return x * Complex(std::sph_bessel(n, x), std::sph_neumann(n, x)); };
  std::array<Complex, 2> sums{};
  double pi_before = 0;
  double pi = 1;
  for (int n = 1; n <= kTerms; ++n) {
    const auto coefficient = [&](Complex slope) {
      return ((slope + n / x) * xi(n).real() - xi(n - 1).real()) / ((slope + n / x) * xi(n) - xi(n - 1));
    };
    const Complex a = coefficient(log_slope[n] / m);
    const Complex b = coefficient(log_slope[n] * m);
    const double tau = n * cosd(theta) * pi - (n + 1) * pi_before;
    const double weight = (2.0 * n + 1) / (n * (n + 1));
    sums = {sums[0] + weight * (a * pi + b * tau), sums[1] + weight * (a * tau + b * pi)};
    pi_before = std::exchange(pi, ((2 * n + 1) * cosd(theta) * pi - (n + 1) * pi_before) / n);
  }
  return sums;
}

}  // namespace afdfd::test
