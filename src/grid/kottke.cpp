#include "grid/kottke.hpp"

#include <algorithm>

#include "core/eigensystem.hpp"

namespace afdfd {
namespace {

/// A divisor that may cross zero is kept this far from it, relative to its scale.
constexpr double kSmallestDivisor = 1e-9;

Complex away_from_zero(Complex value, double scale) {
  const double least = kSmallestDivisor * (scale > 0 ? scale : 1);
  return std::abs(value) < least ? least : value;
}

Tensor plain_average(const std::vector<Ingredient>& ingredients) {
  Tensor mean;
  for (const auto& [tensor, fraction] : ingredients) mean += fraction * tensor;
  return mean;
}

}  // namespace

// Tangential E and normal D are continuous, so the coefficients that act on those are the ones to average:
// with a = nᵀTn, u = Tn and v = Tᵀn, they are 1/a, u/a, v/a and T - uvᵀ/a.
Tensor kottke_average(const std::vector<Ingredient>& ingredients, const RealVector& normal) {
  const ComplexVector n = to_complex(normal);
  Complex mean_inverse;
  double inverse_scale = 0;
  ComplexVector mean_u;
  ComplexVector mean_v;
  Tensor mean_tangential;
  for (const auto& [tensor, fraction] : ingredients) {
    // u/a and v/a are n plus a tangential part, which stays finite for a = 0 if the tensor is isotropic.
    const Complex exact = dot(n, tensor * n);
    const Complex a = away_from_zero(exact, exact == 0.0 ? tensor.magnitude() : 0.0);
    const ComplexVector u = tensor * n + (a - exact) * n;
    const ComplexVector v = tensor.transposed() * n + (a - exact) * n;
    mean_inverse += fraction / a;
    inverse_scale += fraction / std::abs(a);
    mean_u = mean_u + fraction / a * u;
    mean_v = mean_v + fraction / a * v;
    mean_tangential +=
        fraction * (tensor + (a - exact) * Tensor::outer(n, n) - 1.0 / a * Tensor::outer(u, v));
  }
  return mean_tangential + 1.0 / away_from_zero(mean_inverse, inverse_scale) * Tensor::outer(mean_u, mean_v);
}

Tensor kottke_average(const std::vector<Ingredient>& ingredients, const Tensor& normals) {
  if (normals.magnitude() == 0) return plain_average(ingredients);

  Tensor blend;
  for (const auto& [weight, normal] : principal_axes(normals)) {
    if (weight > 1e-14) blend += weight * kottke_average(ingredients, normal);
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
