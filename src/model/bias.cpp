#include "model/bias.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "core/eigensystem.hpp"

namespace afdfd {
namespace {

double real_trace(const Tensor& tensor) { return (tensor(0, 0) + tensor(1, 1) + tensor(2, 2)).real(); }

/// [v ×]
Tensor cross_product_with(const ComplexVector& v) {
  Tensor tensor;
  for (const Axis a : kAxes) {
    const auto [p, q] = axes_across(a);
    tensor(q, p) = v[a];
    tensor(p, q) = -v[a];
  }
  return tensor;
}

/// Of a real symmetric tensor.
Tensor square_root_of(const Tensor& tensor) {
  Tensor root;
  for (const auto& [value, direction] : principal_axes(tensor))
    root += std::sqrt(Complex(value)) * Tensor::outer(to_complex(direction), to_complex(direction));
  return root;
}

}  // namespace

bool has_bias(const Properties& properties) {
  return std::any_of(properties.epsilon_poles.begin(), properties.epsilon_poles.end(), is_biased) ||
         std::any_of(properties.mu_poles.begin(), properties.mu_poles.end(), is_biased);
}

BiasedParts::BiasedParts(const Pole& pole) : rate(length(pole.gyration)), across(pole.strength) {
  const ComplexVector axis = to_complex(pole.gyration / rate);
  if (length(across * axis) <= 1e-12 * across.magnitude()) {
    // The usual case needs no square root: √S [b×] √S is [b×] times that of S's determinant across b.
    const double size = std::sqrt(std::max(0.0, real_trace(across.adjugate())));
    twist = std::copysign(size, real_trace(across)) * cross_product_with(axis);
    return;
  }
  const Tensor root = square_root_of(across);
  along = Tensor::outer(root * axis, root * axis);
  across = across - along;
  twist = cross_product_with(root.adjugate() * axis);
}

double resonance_of(const Pole& pole) {
  const auto [d0, d1, d2] = pole.denominator;
  const double rate = length(pole.gyration);
  if (d2 > 0) return (rate + std::sqrt(rate * rate + 4 * d0 * d2)) / (4 * kPi * d2);
  return rate > 0 ? d0 / rate / (2 * kPi) : 0;
}

void redirect_bias(Properties& properties, const Tensor& map) {
  for (std::vector<Pole>* poles : {&properties.epsilon_poles, &properties.mu_poles}) {
    for (Pole& pole : *poles) {
      if (!is_biased(pole)) continue;
      const ComplexVector turned = normalized(map * to_complex(pole.gyration));
      const double rate = length(pole.gyration);
      // Round-off would couple components that are independent.
      for (const Axis a : kAxes) pole.gyration[a] = std::abs(turned[a]) < 1e-14 ? 0 : rate * turned[a].real();
    }
  }
}

}  // namespace afdfd
