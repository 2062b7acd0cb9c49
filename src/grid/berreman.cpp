#include "grid/berreman.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "linalg/dense.hpp"

namespace afdfd {
namespace {

/// A component of a field as a sum over ψ = (Eu, Ev, η₀Hu, η₀Hv).
using Combination = Eigen::RowVector4cd;

/// With q = K/k₀ and h = η₀H, a mode obeys q × E = μh and q × h = -εE. So qₙψ = Δψ.
struct Berreman {
  Berreman(const Medium& medium, Axis n, const ComplexVector& q) {
    const auto [u, v] = axes_across(n);
    auto& [e, h] = components;
    e[u] = Combination::Unit(0);
    e[v] = Combination::Unit(1);
    h[u] = Combination::Unit(2);
    h[v] = Combination::Unit(3);
    const auto& [epsilon, mu] = medium;
    e[n] = (q[v] * h[u] - q[u] * h[v] - epsilon(n, u) * e[u] - epsilon(n, v) * e[v]) / epsilon(n, n);
    h[n] = (q[u] * e[v] - q[v] * e[u] - mu(n, u) * h[u] - mu(n, v) * h[v]) / mu(n, n);
    const auto row = [](const Tensor& tensor, Axis i,
                        const std::array<Combination, 3>& field) -> Combination {
      return tensor(i, 0) * field[0] + tensor(i, 1) * field[1] + tensor(i, 2) * field[2];
    };
    delta.row(0) = q[u] * e[n] + row(mu, v, h);
    delta.row(1) = q[v] * e[n] - row(mu, u, h);
    delta.row(2) = q[u] * h[n] - row(epsilon, v, e);
    delta.row(3) = q[v] * h[n] + row(epsilon, u, e);
  }

  /// Scaled to 1 V/m.
  std::array<ComplexVector, 2> fields_of(const Eigen::Vector4cd& psi) const {
    std::array<ComplexVector, 2> fields;
    for (const Field field : kFields) {
      for (const Axis a : kAxes) fields[field][a] = components[field][a] * psi;
    }
    const double size = length(fields[kElectric]);
    return {fields[kElectric] / size, fields[kMagnetic] / (size * kVacuumImpedance)};
  }

  std::array<std::array<Combination, 3>, 2> components;
  Eigen::Matrix4cd delta;
};

/// The flow along the normal that two waves have together, beyond their own, is twice the real part of this.
Complex mutual_flow(const Eigen::Vector4cd& a, const Eigen::Vector4cd& b) {
  return std::conj(a[0]) * b[3] - std::conj(a[1]) * b[2] + std::conj(a[3]) * b[0] - std::conj(a[2]) * b[1];
}

}  // namespace

ModePair berreman_modes(const Medium& medium, double frequency, Axis normal, const ComplexVector& across,
                        Side towards, const ComplexVector& s) {
  const double k0 = vacuum_wavenumber(frequency);
  const double sense = towards == 0 ? -1 : 1;
  const Berreman berreman(medium, normal, across / k0);
  Eigen::MatrixXcd vectors = berreman.delta;
  const Eigen::VectorXcd values = diagonalize(vectors);

  // In a passive medium a mode decays in the direction in which it carries power.
  std::array order{0, 1, 2, 3};
  const auto progress = [&](int n) {
    return sense * (mutual_flow(vectors.col(n), vectors.col(n)).real() - values[n].imag());
  };
  std::sort(order.begin(), order.end(), [&](int a, int b) { return progress(a) > progress(b); });
  const auto slowness = [&](int n) { return sense * values[n].real() - std::abs(values[n].imag()); };
  if (slowness(order[1]) > slowness(order[0])) std::swap(order[0], order[1]);

  ModePair modes;
  std::array<Eigen::Vector4cd, 2> psi;
  for (const int n : {0, 1}) {
    Complex q = values[order[n]];
    if (std::abs(q.imag()) < kModeRoundOff * std::abs(q) && is_lossless(medium)) q = q.real();
    modes[n].difference = across;
    modes[n].difference[normal] = k0 * q;
    psi[n] = vectors.col(order[n]);
  }
  if (is_degenerate(modes)) {
    // The two eigenvectors may then be nearly the same. This matrix leaves only what lies in their span.
    const auto without = [&](int n) -> Eigen::Matrix4cd {
      return berreman.delta - values[order[n]] * Eigen::Matrix4cd::Identity();
    };
    const Eigen::Matrix<Complex, 4, 2> span = (without(2) * without(3)).leftCols<2>();
    const auto with_e = [&](Complex eu, Complex ev) -> Eigen::Vector4cd {
      return (span.col(0) * (span(1, 1) * eu - span(0, 1) * ev) +
              span.col(1) * (span(0, 0) * ev - span(1, 0) * eu)) /
             (span(0, 0) * span(1, 1) - span(0, 1) * span(1, 0));
    };
    const auto [u, v] = axes_across(normal);
    psi = {with_e(s[u], s[v]), with_e(s[v], -s[u])};
    if (const Complex own = mutual_flow(psi[0], psi[0]); std::abs(own) > kModeRoundOff)
      psi[1] -= mutual_flow(psi[0], psi[1]) / own * psi[0];
    modes[1].difference = modes[0].difference;
  }
  for (const int n : {0, 1}) modes[n].amplitude = berreman.fields_of(psi[n]);
  return modes;
}

}  // namespace afdfd
