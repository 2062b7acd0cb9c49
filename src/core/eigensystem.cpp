#include "core/eigensystem.hpp"

#include <algorithm>
#include <utility>

namespace afdfd {
namespace {

/// Jacobi's method: plane rotations until `t` is diagonal. Returns their product. It leaves an exact zero
/// exact, so that a normal along an axis couples no components.
Tensor diagonalize(Tensor& t) {
  Tensor basis = Tensor::identity();
  const double negligible = 1e-15 * t.magnitude();
  for (int sweep = 0; sweep < 8; ++sweep) {
    for (const Axis fixed : kAxes) {
      const auto [p, q] = axes_across(fixed);
      const double coupling = std::sqrt(std::norm(t(p, q)));
      if (coupling <= negligible) continue;
      // At most 45°. A larger turn swaps the axes, and the sweeps may then never reach one of the couplings.
      const double angle = std::atan(2 * coupling / (t(p, p) - t(q, q)).real()) / 2;
      const Complex sine = std::sin(angle) * t(p, q) / coupling;
      Tensor turn = Tensor::identity();
      turn(p, p) = turn(q, q) = std::cos(angle);
      turn(p, q) = -sine;
      turn(q, p) = std::conj(sine);
      t = turn.adjoint() * t * turn;
      basis = basis * turn;
    }
  }
  return basis;
}

}  // namespace

RealVector hermitian_eigenvalues(const Tensor& hermitian) {
  Tensor t = hermitian;
  diagonalize(t);
  RealVector values{t(0, 0).real(), t(1, 1).real(), t(2, 2).real()};
  std::sort(values.begin(), values.end());
  return values;
}

// Jacobi's method again, in real numbers, since every cut cell needs it.
std::array<Eigenpair, 3> principal_axes(const Tensor& symmetric) {
  RealVector values;
  RealVector couplings;  // of the two axes across each
  std::array axes{unit_vector(0), unit_vector(1), unit_vector(2)};
  for (const Axis a : kAxes) {
    values[a] = symmetric(a, a).real();
    couplings[a] = symmetric(axes_across(a)[0], axes_across(a)[1]).real();
  }
  const double negligible = 1e-15 * symmetric.magnitude();
  for (int sweep = 0; sweep < 8; ++sweep) {
    for (const Axis fixed : kAxes) {
      if (std::abs(couplings[fixed]) <= negligible) continue;
      const auto [p, q] = axes_across(fixed);
      const double coupling = std::exchange(couplings[fixed], 0);
      const double half_gap = (values[p] - values[q]) / 2;
      const double tangent =
          coupling /
          (half_gap + std::copysign(std::sqrt(half_gap * half_gap + coupling * coupling), half_gap));
      const double cosine = 1 / std::sqrt(1 + tangent * tangent);
      const auto turn = [&](auto& first, auto& second) {
        const auto turned = cosine * (first + tangent * second);
        second = cosine * (second - tangent * first);
        first = turned;
      };
      values[p] += tangent * coupling;
      values[q] -= tangent * coupling;
      turn(couplings[q], couplings[p]);
      turn(axes[p], axes[q]);
    }
  }
  return {{{values[0], axes[0]}, {values[1], axes[1]}, {values[2], axes[2]}}};
}

std::optional<Tensor> with_clamped_values(const Tensor& tensor, double least, double most) {
  const Tensor hermitian = tensor.hermitian_part();
  Tensor t = hermitian;
  const Tensor basis = diagonalize(t);
  ComplexVector values;
  ComplexVector shrink;
  bool changed = false;
  for (const Axis a : kAxes) {
    const double size = std::abs(t(a, a).real());
    const bool negative = t(a, a).real() < -1e-14 * hermitian.magnitude();
    values[a] = (negative ? -1 : 1) * std::clamp(size, least, most);
    shrink[a] = size > most ? std::sqrt(most / size) : 1;
    changed = changed || size < least * (1 - 1e-12) || size > most * (1 + 1e-12);
  }
  if (!changed) return std::nullopt;
  const auto along_axes = [&](const ComplexVector& v) {
    return basis * Tensor::diagonal(v) * basis.adjoint();
  };
  const Tensor rest = along_axes(shrink) * (tensor - hermitian) * along_axes(shrink);
  // The round-off of a huge Hermitian part is all that the rest may be.
  const bool has_rest = (tensor - hermitian).magnitude() > 1e-14 * hermitian.magnitude();
  return (along_axes(values).hermitian_part() + (has_rest ? rest : Tensor{})).without_round_off();
}

bool is_positive(const Tensor& hermitian, double slack) {
  // Every pivot of the Cholesky factorisation must be positive.
  Tensor t = hermitian;
  for (const Axis k : kAxes) {
    const double pivot = t(k, k).real() + slack;
    if (pivot <= 0) return false;
    for (Axis i = k + 1; i < 3; ++i) {
      for (Axis j = k + 1; j < 3; ++j) t(i, j) -= t(i, k) * t(k, j) / pivot;
    }
  }
  return true;
}

}  // namespace afdfd
