#include "core/eigensystem.hpp"

#include <algorithm>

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
      const double angle = std::atan2(2 * coupling, (t(p, p) - t(q, q)).real()) / 2;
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

std::array<Eigenpair, 3> principal_axes(const Tensor& symmetric) {
  Tensor t = symmetric;
  const Tensor basis = diagonalize(t);
  std::array<Eigenpair, 3> pairs;
  for (const Axis i : kAxes) {
    pairs[i] = {t(i, i).real(), {basis(0, i).real(), basis(1, i).real(), basis(2, i).real()}};
  }
  return pairs;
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
