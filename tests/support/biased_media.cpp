#include "support/biased_media.hpp"

#include "core/constants.hpp"

namespace afdfd::test {
namespace {

/// [[a, jb, 0], [-jb, a, 0], [0, 0, c]] in right-handed axes of which the third is the bias.
Tensor about_bias(Complex a, Complex b, Complex c, const RealVector& bias) {
  Tensor tensor = Tensor::diagonal({a, a, c});
  tensor(0, 1) = kJ * b;
  tensor(1, 0) = -kJ * b;
  const RealVector w = normalized(bias);
  const RealVector u = normalized(cross({0.3, 0.7, 0.1}, w));
  return tensor.rotated(Tensor::from_columns(u, cross(w, u), w));
}

Complex bessel_by_series(int n, Complex z) {
  const int order = std::abs(n);
  Complex term = std::pow(z / 2.0, order) / std::tgamma(order + 1);
  Complex sum;
  for (int k = 1; k < 50; ++k) {
    sum += term;
    term *= -z * z / (4.0 * k * (k + order));
  }
  return n < 0 && order % 2 == 1 ? -sum : sum;
}

Complex outgoing_hankel(int n, Complex x) {
  return (n < 0 && n % 2 != 0 ? -1.0 : 1.0) *
         Complex(std::cyl_bessel_j(std::abs(n), x.real()), -std::cyl_neumann(std::abs(n), x.real()));
}

}  // namespace

Tensor polder_tensor(double f, double larmor, double magnetization, double alpha, const RealVector& bias) {
  const Complex f0 = larmor + kJ * alpha * f;
  const Complex resonant = magnetization / (f0 * f0 - f * f);
  return about_bias(1.0 + f0 * resonant, f * resonant, 1, bias);
}

Tensor cold_plasma_tensor(double f, double plasma, double cyclotron, double damping, const RealVector& bias) {
  const Complex mass = 1.0 - kJ * damping / f;
  const Complex x = plasma * plasma / (f * f * mass);
  const Complex y = cyclotron / (f * mass);
  const Complex right = 1.0 - x / (1.0 - y);
  const Complex left = 1.0 - x / (1.0 + y);
  return about_bias((right + left) / 2.0, (right - left) / 2.0, 1.0 - x, bias);
}

// Ez and Hφ ∝ (∂E/∂ρ + n (κ/μ) E/ρ) / μₑ are continuous, for each order exp(jnφ).
Complex field_beside_biased_rod(double radius, Complex epsilon, const Tensor& mu, const RealVector& point) {
  const Complex ratio = mu(0, 1) / (kJ * mu(0, 0));
  const Complex effective = mu(0, 0) * (1.0 - ratio * ratio);
  const Complex index = std::sqrt(epsilon * effective);
  const double x = 2 * kPi * radius;
  Complex field = std::exp(-2 * kPi * kJ * point[0]);
  for (int n = -12; n <= 12; ++n) {
    const auto slope = [&](const auto& f, Complex z) { return (f(n - 1, z) - f(n + 1, z)) / 2.0; };
    const Complex inside =
        (index * slope(bessel_by_series, index * x) / bessel_by_series(n, index * x) + n / x * ratio) /
        effective;
    const Complex a = (slope(bessel_by_series, x) - inside * bessel_by_series(n, x)) /
                      (slope(outgoing_hankel, x) - inside * outgoing_hankel(n, x));
    field -= a * outgoing_hankel(n, 2 * kPi * std::hypot(point[0], point[1])) *
             std::polar(1.0, n * (std::atan2(point[1], point[0]) - kPi / 2));
  }
  return field;
}

}  // namespace afdfd::test
