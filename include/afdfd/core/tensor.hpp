#pragma once

#include "afdfd/core/vector.hpp"

namespace afdfd {

/// A complex 3×3 tensor.
class Tensor {
 public:
  static Tensor diagonal(const ComplexVector& values);
  static Tensor identity() { return diagonal({1, 1, 1}); }
  /// a bᵀ
  static Tensor outer(const ComplexVector& a, const ComplexVector& b);
  /// P of Rumpf eq. 40, whose columns are the principal axes.
  static Tensor from_columns(const RealVector& a, const RealVector& b, const RealVector& c);
  /// Rumpf eqs. 42–44.
  static Tensor rotation(Axis axis, double degrees);

  Complex& operator()(Axis row, Axis column) { return elements_[3 * row + column]; }
  const Complex& operator()(Axis row, Axis column) const { return elements_[3 * row + column]; }

  Tensor& operator+=(const Tensor& other);
  friend Tensor operator+(Tensor a, const Tensor& b) { return a += b; }
  friend Tensor operator-(const Tensor& a, const Tensor& b) { return a + -1.0 * b; }
  friend Tensor operator*(Complex factor, Tensor tensor);
  friend Tensor operator*(const Tensor& a, const Tensor& b);
  friend ComplexVector operator*(const Tensor& tensor, const ComplexVector& vector);

  Tensor transposed() const;
  Tensor adjoint() const;
  /// det(T) T⁻¹, which exists for any T.
  Tensor adjugate() const;
  Complex determinant() const;
  /// (T + Tᴴ) / 2
  Tensor hermitian_part() const;
  /// P T Pᵀ, Rumpf eqs. 39 and 41.
  Tensor rotated(const Tensor& p) const;
  /// Zeroes the elements that are only round-off, so that they couple no components.
  Tensor without_round_off() const;

  /// The largest real or imaginary part of an element.
  double magnitude() const;
  bool is_isotropic() const;
  /// Whether an element couples this axis to another.
  bool couples(Axis axis) const;
  /// Equal but for round-off.
  bool matches(const Tensor& other) const;

 private:
  std::array<Complex, 9> elements_{};
};

}  // namespace afdfd
