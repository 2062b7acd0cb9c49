#include "monitors/jones.hpp"

#include "core/degrees.hpp"

namespace afdfd {
namespace {

JonesVector output_for(const JonesMatrix& matrix, const JonesVector& v) {
  return {matrix[0][0] * v[0] + matrix[1][0] * v[1], matrix[0][1] * v[0] + matrix[1][1] * v[1]};
}

}  // namespace

std::vector<Complex> stokes_of(const JonesVector& field) {
  const auto& [p, s] = field;
  const Complex both = 2.0 * p * std::conj(s);
  return {std::norm(p) + std::norm(s), std::norm(p) - std::norm(s), both.real(), both.imag()};
}

JonesMatrix matrix_between(const JonesMatrix& inputs, const JonesMatrix& outputs) {
  const Complex determinant = inputs[0][0] * inputs[1][1] - inputs[1][0] * inputs[0][1];
  return {output_for(outputs, {inputs[1][1] / determinant, -inputs[0][1] / determinant}),
          output_for(outputs, {-inputs[1][0] / determinant, inputs[0][0] / determinant})};
}

// The outputs of two opposite states have the first column as their mean, and differ by twice another.
std::vector<Complex> mueller_of(const JonesMatrix& jones) {
  const double half = std::sqrt(0.5);
  const std::array<JonesVector, 3> states{{{1, 0}, {half, half}, {half, -kJ * half}}};
  std::vector<Complex> mueller(16);
  for (std::size_t n = 0; n < states.size(); ++n) {
    const auto& [p, s] = states[n];
    const std::vector<Complex> plus = stokes_of(output_for(jones, {p, s}));
    const std::vector<Complex> minus = stokes_of(output_for(jones, {std::conj(s), -std::conj(p)}));
    for (std::size_t row = 0; row < 4; ++row) {
      mueller[4 * row] = (plus[row] + minus[row]) / 2.0;
      mueller[4 * row + 1 + n] = (plus[row] - minus[row]) / 2.0;
    }
  }
  return mueller;
}

// Δ wraps a little below zero, so that the grid's error does not turn 0 into 360.
std::array<double, 2> ellipsometric_angles(const JonesMatrix& jones) {
  const double delta = std::arg(jones[0][0] * std::conj(jones[1][1])) / kRadiansPerDegree;
  return {std::atan2(std::abs(jones[0][0]), std::abs(jones[1][1])) / kRadiansPerDegree,
          delta < -1 ? delta + 360 : delta};
}

}  // namespace afdfd
