#include "grid/wave_index.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "core/eigensystem.hpp"
#include "model/bias.hpp"

namespace afdfd {
namespace {

/// The largest |k|/k₀ along an axis. Its square is an eigenvalue of the product of the tensors across the
/// axis, one of them turned by 90°.
double transverse_index(const Medium& medium, Axis axis) {
  const auto [u, v] = axes_across(axis);
  const Tensor& e = medium.epsilon;
  const Tensor& m = medium.mu;
  const Complex half_trace =
      (e(u, u) * m(v, v) + e(v, v) * m(u, u) - e(u, v) * m(u, v) - e(v, u) * m(v, u)) / 2.0;
  const Complex determinant =
      (e(u, u) * e(v, v) - e(u, v) * e(v, u)) * (m(u, u) * m(v, v) - m(u, v) * m(v, u));
  const Complex root = std::sqrt(half_trace * half_trace - determinant);
  return std::sqrt(std::max(std::abs(half_trace + root), std::abs(half_trace - root)));
}

}  // namespace

Tensor without_flux_along(const Tensor& tensor, Axis axis) {
  const ComplexVector n = to_complex(unit_vector(axis));
  if (tensor(axis, axis) == 0.0) return tensor;
  return tensor - 1.0 / tensor(axis, axis) * Tensor::outer(tensor * n, tensor.transposed() * n);
}

// Across a bias the wave feels (μ² - κ²)/μ, which resonates where no element of the tensor does.
double index_along(const Medium& medium, Axis axis) {
  const double index = transverse_index(medium, axis);
  if (medium.epsilon.matches(medium.epsilon.transposed()) && medium.mu.matches(medium.mu.transposed()))
    return index;
  return std::max(
      index, transverse_index({without_flux_along(medium.epsilon, axis), without_flux_along(medium.mu, axis)},
                              axis));
}

bool is_opaque(const Medium& medium) {
  const RealVector real = hermitian_eigenvalues(medium.epsilon.hermitian_part());
  const double least_loss = hermitian_eigenvalues((kJ * medium.epsilon).hermitian_part())[0];
  return least_loss > 2 * real[2] && hermitian_eigenvalues(medium.mu.hermitian_part())[0] > 0;
}

DensestWave densest_wave(const Properties& properties, const std::vector<double>& frequencies, Axis axis) {
  constexpr std::ptrdiff_t kTrials = 12;
  const std::ptrdiff_t last = std::ssize(frequencies) - 1;
  DensestWave densest;
  std::ptrdiff_t best = last;
  const auto attempt = [&](std::ptrdiff_t n) {
    if (n < 0 || n > last) return;
    const double frequency = frequencies[n];
    const double index =
        index_along(properties.at_frequency(frequency), axis) * (frequency / frequencies.back());
    if (index <= densest.index) return;
    densest = {index, frequency};
    best = n;
  };
  attempt(last);
  if (!has_poles(properties)) return densest;

  std::ptrdiff_t stride = last / kTrials + 1;
  for (std::ptrdiff_t n = 0; n < last; n += stride) attempt(n);
  for (const auto* poles : {&properties.epsilon_poles, &properties.mu_poles}) {
    for (const Pole& pole : *poles) {
      const double resonance = resonance_of(pole);
      if (resonance == 0) continue;
      const auto above =
          std::lower_bound(frequencies.begin(), frequencies.end(), resonance) - frequencies.begin();
      for (const std::ptrdiff_t n : {above - 1, above}) attempt(n);
    }
  }
  while (stride > 1) {
    stride = (stride + 1) / 2;
    for (const std::ptrdiff_t n : {best - stride, best + stride}) attempt(n);
  }
  return densest;
}

}  // namespace afdfd
