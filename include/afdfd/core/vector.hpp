#pragma once

#include <array>
#include <cmath>
#include <complex>
#include <cstddef>

namespace afdfd {

using Complex = std::complex<double>;
using Index = std::ptrdiff_t;

/// 0, 1 and 2 stand for x, y and z.
using Axis = int;
inline constexpr std::array<Axis, 3> kAxes{0, 1, 2};

constexpr char axis_name(Axis axis) { return "xyz"[axis]; }

/// The two other axes, in cyclic order.
constexpr std::array<Axis, 2> axes_across(Axis axis) { return {(axis + 1) % 3, (axis + 2) % 3}; }

template <class T>
struct Vector3 : std::array<T, 3> {
  constexpr Vector3(T x = {}, T y = {}, T z = {}) : std::array<T, 3>{x, y, z} {}

  friend Vector3 operator+(const Vector3& a, const Vector3& b) {
    return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
  }
  friend Vector3 operator-(const Vector3& a, const Vector3& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  }
  friend Vector3 operator*(T s, const Vector3& a) { return {s * a[0], s * a[1], s * a[2]}; }
  friend Vector3 operator/(const Vector3& a, T s) { return {a[0] / s, a[1] / s, a[2] / s}; }
};

using RealVector = Vector3<double>;
using ComplexVector = Vector3<Complex>;

inline ComplexVector to_complex(const RealVector& a) { return {a[0], a[1], a[2]}; }

inline RealVector unit_vector(Axis axis) {
  RealVector unit;
  unit[axis] = 1;
  return unit;
}

/// Conjugates neither factor.
template <class T>
T dot(const Vector3<T>& a, const Vector3<T>& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

template <class T>
Vector3<T> cross(const Vector3<T>& a, const Vector3<T>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

template <class T>
double length(const Vector3<T>& a) {
  return std::hypot(std::abs(a[0]), std::abs(a[1]), std::abs(a[2]));
}

template <class T>
Vector3<T> normalized(const Vector3<T>& a) {
  return a / T(length(a));
}

}  // namespace afdfd
