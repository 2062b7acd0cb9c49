#include "support/exact.hpp"

#include <Eigen/LU>

#include "core/constants.hpp"

namespace afdfd::test {
namespace {

using Matrix = Eigen::MatrixXcd;

/// With h = η₀H and a wave vector k₀n, Maxwell's equations are n × E = μ h and n × h = -ε E. This is the
/// matrix whose eigenvalues are the allowed nz, acting on (Ex, Ey, hx, hy).
Matrix propagation_matrix(const Medium& medium, const RealVector& direction) {
  Matrix fixed = Matrix::Zero(6, 6);
  Matrix times_nz = Matrix::Zero(6, 6);
  for (const Axis j : kAxes) {
    const RealVector across = cross({direction[0], direction[1], 0}, unit_vector(j));
    const RealVector along = cross(unit_vector(2), unit_vector(j));
    for (const Axis i : kAxes) {
      fixed(i, j) = fixed(3 + i, 3 + j) = across[i];
      times_nz(i, j) = times_nz(3 + i, 3 + j) = along[i];
      fixed(i, 3 + j) = -medium.mu(i, j);
      fixed(3 + i, j) = medium.epsilon(i, j);
    }
  }
  const std::vector<int> tangential{0, 1, 3, 4};
  const std::vector<int> normal{2, 5};
  const auto part = [](const Matrix& m, const std::vector<int>& rows,
                       const std::vector<int>& columns) -> Matrix { return m(rows, columns); };
  const Matrix normal_fields = part(fixed, normal, normal).inverse() * part(fixed, normal, tangential);
  const Matrix reduced =
      part(fixed, tangential, normal) * normal_fields - part(fixed, tangential, tangential);
  return part(times_nz, tangential, tangential).inverse() * reduced;
}

Matrix exponential(const Matrix& m) {
  constexpr int kHalvings = 10;
  Matrix sum = Matrix::Identity(4, 4);
  Matrix term = sum;
  for (int n = 1; n <= 12; ++n) {
    term = term * m / std::ldexp(n, kHalvings);
    sum += term;
  }
  for (int n = 0; n < kHalvings; ++n) sum *= sum;
  return sum;
}

ComplexVector transverse(const RealVector& direction, Complex ex, Complex ey) {
  return {ex, ey, -(direction[0] * ex + direction[1] * ey) / direction[2]};
}

/// The tangential fields at z of a wave in vacuum with amplitude `e` at the origin.
Matrix tangential_fields(const RealVector& direction, const ComplexVector& e, double z) {
  const ComplexVector h = cross(to_complex(direction), e);
  Matrix fields(4, 1);
  fields << e[0], e[1], h[0], h[1];
  return std::exp(-2 * kPi * kJ * direction[2] * z) * fields;
}

/// Bessel's integral, by the trapezoid rule.
Complex bessel_j(int n, Complex z) {
  constexpr int kPoints = 128;
  Complex sum;
  for (int p = 0; p < kPoints; ++p)
    sum += std::exp(kJ * (z * std::sin(2 * kPi * p / kPoints) - 2 * kPi * n * p / kPoints));
  return sum / (1.0 * kPoints);
}

Complex hankel(int n, Complex x) {
  return (n < 0 ? -1.0 : 1.0) *
         Complex(std::cyl_bessel_j(std::abs(n), x.real()), -std::cyl_neumann(std::abs(n), x.real()));
}

/// The derivative of a cylinder function of order n ≥ 0.
template <class Function>
Complex slope(Function f, int n, Complex x) {
  return (f(n - 1, x) - f(n + 1, x)) / 2.0;
}

}  // namespace

SlabResponse exact_slab(const Medium& medium, const Interval& span, const RealVector& direction,
                        const ComplexVector& e) {
  const double entry = direction[2] > 0 ? span.low : span.high;
  const double exit = span.low + span.high - entry;
  const RealVector back{direction[0], direction[1], -direction[2]};
  const Matrix transfer = exponential(-2 * kPi * kJ * (exit - entry) * propagation_matrix(medium, direction));

  Matrix match(4, 4);
  for (const int n : {0, 1}) {
    match.col(n) = -transfer * tangential_fields(back, transverse(back, 1 - n, n), entry);
    match.col(2 + n) = tangential_fields(direction, transverse(direction, 1 - n, n), exit);
  }
  const Matrix x = match.inverse() * (transfer * tangential_fields(direction, e, entry));
  return {transverse(back, x(0, 0), x(1, 0)), transverse(direction, x(2, 0), x(3, 0))};
}

RodWidths exact_rod(double radius, Complex epsilon, bool e_along_rod) {
  const double x = 2 * kPi * radius;
  const Complex index = std::sqrt(epsilon);
  RodWidths widths;
  for (int n = 0; n < x + 8; ++n) {
    // Outside the surface, the field and its slope are in this ratio.
    Complex field = e_along_rod ? 0 : 1;
    Complex derivative = 1.0 - field;
    if (std::isfinite(epsilon.real())) {
      field = bessel_j(n, index * x);
      derivative = slope(bessel_j, n, index * x) * (e_along_rod ? index : 1.0 / index);
    }
    const Complex a = (field * slope(bessel_j, n, x) - derivative * bessel_j(n, x)) /
                      (field * slope(hankel, n, x) - derivative * hankel(n, x));
    widths.scattering += (n == 0 ? 2 : 4) / kPi * std::norm(a);
    widths.absorption += (n == 0 ? 2 : 4) / kPi * (a.real() - std::norm(a));
  }
  return widths;
}

double exact_conducting_sphere(double radius) {
  const double x = 2 * kPi * radius;
  const auto xi = [&](int n) { return x * Complex(std::sph_bessel(n, x), std::sph_neumann(n, x)); };
  double sum = 0;
  for (int n = 1; n < 20; ++n) {
    const Complex derivative = xi(n - 1) - n / x * xi(n);
    sum += (2 * n + 1) * (std::norm(xi(n).real() / xi(n)) + std::norm(derivative.real() / derivative));
  }
  return sum / (2 * kPi);
}

}  // namespace afdfd::test
