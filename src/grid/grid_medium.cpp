#include "grid/grid_medium.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "grid/berreman.hpp"

namespace afdfd {
namespace {

Tensor inverse_of(const Tensor& tensor) { return 1.0 / tensor.determinant() * tensor.adjugate(); }

/// cᵢ Tᵢⱼ cⱼ, and (1 - cᵢ²) times `rest` on the diagonal.
Tensor between_means(const Tensor& tensor, const ComplexVector& c, const ComplexVector& rest) {
  Tensor result = Tensor::diagonal(c) * tensor * Tensor::diagonal(c);
  for (const Axis a : kAxes) result(a, a) += (1.0 - c[a] * c[a]) * rest[a];
  return result;
}

/// The frequency domain takes means of the field, and the time domain of the flux.
Tensor felt_by_wave(const Tensor& tensor, const ComplexVector& averaging, Method method) {
  if (!is_coupled(tensor)) return tensor;
  const ComplexVector own{tensor(0, 0), tensor(1, 1), tensor(2, 2)};
  if (method == Method::fdfd) return between_means(tensor, averaging, own);
  return inverse_of(between_means(inverse_of(tensor), averaging, {1.0 / own[0], 1.0 / own[1], 1.0 / own[2]}));
}

ComplexVector conjugate_of(const ComplexVector& a) {
  return {std::conj(a[0]), std::conj(a[1]), std::conj(a[2])};
}

}  // namespace

Complex outgoing_root(Complex square) {
  const Complex root = std::sqrt(square);
  return root.imag() > root.real() ? -root : root;
}

Complex medium_wavenumber(const Medium& medium, double frequency) {
  return vacuum_wavenumber(frequency) * outgoing_root(medium.epsilon(0, 0) * medium.mu(0, 0));
}

bool is_coupled(const Tensor& tensor) { return tensor.couples(0) || tensor.couples(1); }

bool is_lossless(const Medium& medium) {
  const auto is_hermitian = [](const Tensor& tensor) {
    return (tensor - tensor.adjoint()).magnitude() <= 1e-14 * tensor.magnitude();
  };
  return is_hermitian(medium.epsilon) && is_hermitian(medium.mu);
}

Complex inner(const ComplexVector& a, const ComplexVector& b) { return dot(conjugate_of(a), b); }

std::array<Complex, 2> weights_of_modes(const ModePair& modes, Axis normal, const ComplexVector& e) {
  const ComplexVector& first = modes[0].amplitude[kElectric];
  const ComplexVector& second = modes[1].amplitude[kElectric];
  const Complex area = cross(first, second)[normal];
  return {cross(e, second)[normal] / area, cross(first, e)[normal] / area};
}

RealVector steps_in_layer(const YeeGrid& grid, Axis normal, int cell) {
  RealVector steps;
  for (const Axis a : axes_across(normal)) {
    const GridAxis& axis = grid.whole()[a];
    if (!axis.is_uniform()) steps[a] = axis.step();
    if (!axis.is_graded()) continue;
    double cubes = 0;
    for (int n = axis.end_cell(0); n <= axis.end_cell(1); ++n)
      cubes += axis.width(n) * axis.width(n) * axis.width(n);
    steps[a] = std::sqrt(cubes / axis.range().width());
  }
  steps[normal] = grid[normal].width(cell);
  return steps;
}

ComplexVector GridMedium::averaging(const ComplexVector& difference) const {
  ComplexVector factors;
  for (const Axis a : kAxes) {
    const Complex sine = difference[a] * steps_[a] / 2.0;
    factors[a] = std::sqrt(1.0 - sine * sine);
  }
  return factors;
}

Medium GridMedium::effective(const ComplexVector& difference) const {
  const ComplexVector factors = averaging(difference);
  return {felt_by_wave(medium_.epsilon, factors, method_), felt_by_wave(medium_.mu, factors, method_)};
}

ModePair GridMedium::isotropic_modes(Axis normal, ComplexVector difference, Side towards,
                                     const ComplexVector& s) const {
  const Complex k = medium_wavenumber(medium_, frequency_);
  difference[normal] = (towards == 0 ? -1.0 : 1.0) * outgoing_root(k * k - dot(difference, difference));
  const auto with_e = [&](const ComplexVector& e) {
    return PlaneMode{
        difference,
        {e, cross(difference, e) / (vacuum_wavenumber(frequency_) * kVacuumImpedance * medium_.mu(0, 0))}};
  };
  return {with_e(normalized(s)), with_e(normalized(cross(s, difference)))};
}

ModePair GridMedium::modes(Axis normal, const ComplexVector& across, Side towards,
                           std::optional<RealVector> s) const {
  constexpr int kMostRounds = 60;
  ComplexVector lateral = across;
  lateral[normal] = 0;
  const ComplexVector s_direction = length(lateral) > 1e-12 * vacuum_wavenumber(frequency_)
                                        ? normalized(cross(to_complex(unit_vector(normal)), lateral))
                                        : to_complex(s.value_or(unit_vector(axes_across(normal)[1])));
  if (medium_.is_isotropic()) return isotropic_modes(normal, lateral, towards, s_direction);

  const auto felt_at = [&](const ComplexVector& difference) {
    return berreman_modes(effective(difference), frequency_, normal, lateral, towards, s_direction);
  };
  ModePair found = felt_at(lateral);
  if (steps_[normal] == 0 || !(medium_.epsilon.couples(normal) || medium_.mu.couples(normal))) return found;
  // Each round gains a factor of about (kΔ)².
  for (const int n : {0, 1}) {
    for (int round = 0; round < kMostRounds; ++round) {
      const Complex before = found[n].difference[normal];
      found[n] = felt_at(found[n].difference)[n];
      if (std::abs(found[n].difference[normal] - before) <= 1e-14 * std::abs(before)) break;
    }
  }
  return found;
}

ModePair GridMedium::modes_along(const RealVector& direction) const {
  const auto least =
      static_cast<Axis>(std::min_element(direction.begin(), direction.end(),
                                         [](double a, double b) { return std::abs(a) < std::abs(b); }) -
                        direction.begin());
  const RealVector side = normalized(cross(direction, unit_vector(least)));
  const Tensor from_own = Tensor::from_columns(side, cross(direction, side), direction);
  const Medium turned{medium_.epsilon.rotated(from_own.transposed()),
                      medium_.mu.rotated(from_own.transposed())};
  ModePair found = berreman_modes(turned, frequency_, 2, {}, 1, {1, 0, 0});
  for (PlaneMode& mode : found)
    mode = {mode.difference[2] * to_complex(direction),
            {from_own * mode.amplitude[kElectric], from_own * mode.amplitude[kMagnetic]}};
  return found;
}

// A tensor that depends on k carries energy too: S = ½ Re E × H* - (ω/4) (ε₀ E* ∂ε/∂k E + μ₀ H* ∂μ/∂k H).
RealVector GridMedium::poynting(const PlaneMode& mode) const {
  const auto& [e, h] = mode.amplitude;
  const double k0 = vacuum_wavenumber(frequency_);
  const double nudge = 1e-3 * k0;
  const auto stored = [&](const ComplexVector& difference) {
    const auto [epsilon, mu] = effective(difference);
    return inner(mode.amplitude[kElectric], epsilon * mode.amplitude[kElectric]) / kVacuumImpedance +
           inner(mode.amplitude[kMagnetic], mu * mode.amplitude[kMagnetic]) * kVacuumImpedance;
  };
  const ComplexVector factors = averaging(mode.difference);
  RealVector flow;
  for (const Axis a : kAxes) {
    const ComplexVector step = to_complex(nudge * unit_vector(a));
    const Complex slope = (stored(mode.difference + step) - stored(mode.difference - step)) / (2 * nudge);
    flow[a] = (factors[a] * (0.5 * cross(e, conjugate_of(h))[a] - k0 / 4 * slope)).real();
  }
  return flow;
}

}  // namespace afdfd
