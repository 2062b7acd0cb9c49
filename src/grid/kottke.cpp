#include "grid/kottke.hpp"

#include <algorithm>

#include "core/eigensystem.hpp"
#include "core/plain_complex.hpp"

namespace afdfd {
namespace {

/// A divisor that may cross zero is kept this far from it, relative to its scale.
constexpr double kSmallestDivisor = 1e-9;

Complex away_from_zero(Complex value, double scale) {
  const double least = kSmallestDivisor * (scale > 0 ? scale : 1);
  return std::norm(value) < least * least ? least : value;
}

Tensor plain_average(const std::vector<Ingredient>& ingredients) {
  Tensor mean;
  for (const auto& [tensor, fraction] : ingredients) mean += fraction * tensor;
  return mean;
}

/// Adds factor · a bᵀ.
void add_outer(Tensor& sum, Complex factor, const ComplexVector& a, const ComplexVector& b) {
  for (const Axis i : kAxes) {
    const Complex row = times(factor, a[i]);
    for (const Axis j : kAxes) sum(i, j) += times(row, b[j]);
  }
}

}  // namespace

// Tangential E and normal D are continuous, so the coefficients that act on those are the ones to average:
// with a = nᵀTn, u = Tn and v = Tᵀn, they are 1/a, u/a, v/a and T - uvᵀ/a.
Tensor kottke_average(const std::vector<Ingredient>& ingredients, const RealVector& normal) {
  Complex mean_inverse;
  double inverse_scale = 0;
  ComplexVector mean_u;
  ComplexVector mean_v;
  Tensor mean;
  for (const auto& [tensor, fraction] : ingredients) {
    ComplexVector u;
    ComplexVector v;
    for (const Axis i : kAxes) {
      for (const Axis j : kAxes) {
        u[i] += tensor(i, j) * normal[j];
        v[j] += tensor(i, j) * normal[i];
        mean(i, j) += fraction * tensor(i, j);
      }
    }
    Complex a = u[0] * normal[0] + u[1] * normal[1] + u[2] * normal[2];
    if (std::norm(a) < kSmallestDivisor * kSmallestDivisor) {
      // u/a and v/a are n plus a tangential part, which stays finite for a = 0 if the tensor is isotropic.
      const ComplexVector n = to_complex(normal);
      const Complex change = away_from_zero(a, a == 0.0 ? tensor.magnitude() : 0.0) - a;
      a += change;
      u = u + change * n;
      v = v + change * n;
      add_outer(mean, fraction * change, n, n);
    }
    const Complex weight = fraction * reciprocal(a);
    mean_inverse += weight;
    inverse_scale += std::sqrt(std::norm(weight));
    for (const Axis i : kAxes) {
      mean_u[i] += times(weight, u[i]);
      mean_v[i] += times(weight, v[i]);
    }
    add_outer(mean, -weight, u, v);
  }
  add_outer(mean, reciprocal(away_from_zero(mean_inverse, inverse_scale)), mean_u, mean_v);
  return mean;
}

Tensor kottke_average(const std::vector<Ingredient>& ingredients, const Tensor& normals) {
  if (normals.magnitude() == 0) return plain_average(ingredients);

  Tensor blend;
  for (const auto& [weight, normal] : principal_axes(normals)) {
    if (weight <= 1e-14) continue;
    const Tensor laminate = kottke_average(ingredients, normal);
    for (const Axis i : kAxes) {
      for (const Axis j : kAxes) blend(i, j) += weight * laminate(i, j);
    }
  }
  return blend.without_round_off();
}

Tensor staircase(const std::vector<Ingredient>& ingredients, const Tensor& normals) {
  const auto smaller = [](const Ingredient& p, const Ingredient& q) { return p.fraction < q.fraction; };
  Tensor result = std::max_element(ingredients.begin(), ingredients.end(), smaller)->tensor;
  const Tensor mean = plain_average(ingredients);
  for (const Axis a : kAxes) {
    if (normals(a, a) == 0.0 && !mean.couples(a)) result(a, a) = mean(a, a);
  }
  return result;
}

}  // namespace afdfd
