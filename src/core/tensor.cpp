#include "afdfd/core/tensor.hpp"

#include <algorithm>

#include "core/degrees.hpp"
#include "core/plain_complex.hpp"

namespace afdfd {

Tensor Tensor::diagonal(const ComplexVector& values) {
  Tensor result;
  for (const Axis i : kAxes) result(i, i) = values[i];
  return result;
}

Tensor Tensor::outer(const ComplexVector& a, const ComplexVector& b) {
  Tensor result;
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) result(i, j) = a[i] * b[j];
  }
  return result;
}

Tensor Tensor::from_columns(const RealVector& a, const RealVector& b, const RealVector& c) {
  Tensor result;
  result.elements_ = {a[0], b[0], c[0], a[1], b[1], c[1], a[2], b[2], c[2]};
  return result;
}

Tensor Tensor::rotation(Axis axis, double degrees) {
  const auto [u, v] = axes_across(axis);
  Tensor result;
  result(axis, axis) = 1;
  result(u, u) = result(v, v) = cosd(degrees);
  result(v, u) = sind(degrees);
  result(u, v) = -result(v, u);
  return result;
}

Tensor& Tensor::operator+=(const Tensor& other) {
  for (int n = 0; n < 9; ++n) elements_[n] += other.elements_[n];
  return *this;
}

Tensor operator*(Complex factor, Tensor tensor) {
  for (Complex& element : tensor.elements_) element = times(element, factor);
  return tensor;
}

Tensor operator*(const Tensor& a, const Tensor& b) {
  Tensor result;
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) result(i, j) = a(i, 0) * b(0, j) + a(i, 1) * b(1, j) + a(i, 2) * b(2, j);
  }
  return result;
}

ComplexVector operator*(const Tensor& tensor, const ComplexVector& vector) {
  ComplexVector result;
  for (const Axis i : kAxes) result[i] = dot({tensor(i, 0), tensor(i, 1), tensor(i, 2)}, vector);
  return result;
}

Tensor Tensor::transposed() const {
  Tensor result;
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) result(i, j) = (*this)(j, i);
  }
  return result;
}

Tensor Tensor::adjoint() const {
  Tensor result = transposed();
  for (Complex& element : result.elements_) element = std::conj(element);
  return result;
}

Tensor Tensor::adjugate() const {
  const Tensor& t = *this;
  Tensor result;
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) {
      const auto [p, q] = axes_across(j);
      const auto [u, v] = axes_across(i);
      result(i, j) = t(p, u) * t(q, v) - t(p, v) * t(q, u);
    }
  }
  return result;
}

Complex Tensor::determinant() const {
  const auto row = [&](Axis i) { return ComplexVector{(*this)(i, 0), (*this)(i, 1), (*this)(i, 2)}; };
  return dot(row(0), cross(row(1), row(2)));
}

Tensor Tensor::hermitian_part() const { return 0.5 * (*this + adjoint()); }

Tensor Tensor::rotated(const Tensor& p) const { return (p * *this * p.transposed()).without_round_off(); }

Tensor Tensor::without_round_off() const {
  Tensor result = *this;
  for (const Axis i : kAxes) {
    for (const Axis j : axes_across(i)) {
      const double noise_squared = 1e-28 * std::min(std::norm((*this)(i, i)), std::norm((*this)(j, j)));
      if (std::norm(result(i, j)) < noise_squared) result(i, j) = 0;
    }
  }
  return result;
}

double Tensor::magnitude() const {
  double largest = 0;
  for (const Complex& element : elements_) {
    largest = std::max({largest, std::abs(element.real()), std::abs(element.imag())});
  }
  return largest;
}

bool Tensor::is_isotropic() const { return matches(elements_[0] * identity()); }

bool Tensor::couples(Axis axis) const {
  const auto [u, v] = axes_across(axis);
  const Tensor& t = *this;
  return t(axis, u) != 0.0 || t(axis, v) != 0.0 || t(u, axis) != 0.0 || t(v, axis) != 0.0;
}

bool Tensor::matches(const Tensor& other) const {
  const double slack = 1e-12 * magnitude();
  return std::equal(elements_.begin(), elements_.end(), other.elements_.begin(), [&](Complex p, Complex q) {
    return !(std::abs(p.real() - q.real()) > slack || std::abs(p.imag() - q.imag()) > slack);
  });
}

}  // namespace afdfd
