#include "fdtd/pole_terms.hpp"

#include "model/bias.hpp"

// A biased pole is (d T - s g K) / (d² + s²g²), with T symmetric and K antisymmetric. Its denominator is a
// scalar, so it is a pair of the usual filters, one with a strength that is not symmetric. The trapezoidal
// rule maps the pair as it would the precession itself, and so keeps it passive.

namespace afdfd {
namespace {

Matrix3 as_real_matrix(const Tensor& tensor) {
  return Matrix3::NullaryExpr([&](Index i, Index j) { return tensor(Axis(i), Axis(j)).real(); });
}

/// So that a bias of one size has one filter, whatever the round-off in its direction.
double without_last_bits(double value) {
  constexpr int kKeptBits = 42;
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent);
  return std::ldexp(std::round(std::ldexp(mantissa, kKeptBits)), exponent - kKeptBits);
}

FilterTerm unbiased_term(const Tensor& strength, const std::array<double, 3>& denominator) {
  const auto [d0, d1, d2] = denominator;
  if (d2 > 0) return {{d0 / d2, d1 / d2, 0}, as_real_matrix(strength) / d2};
  return {{0, d0 / d1, 1}, as_real_matrix(strength) / d1};
}

/// With d = ω₀ + αs and g = 1: (ω₀T + s (αT - K)) / ((1 + α²) s² + 2αω₀s + ω₀²).
void add_spins(double larmor, double alpha, const Matrix3& t, const Matrix3& k, Response& response) {
  const double inertia = 1 + alpha * alpha;
  const Matrix3 prompt = (alpha * t - k) / inertia;
  if (larmor == 0) {
    response.damping += prompt;
    return;
  }
  const double stiffness = larmor * larmor / inertia;
  const double friction = 2 * alpha * larmor / inertia;
  response.terms.push_back({{stiffness, friction, 0}, larmor / inertia * t});
  response.terms.push_back({{stiffness, friction, 1}, prompt});
}

/// With d = s (s + ν): (T + (νT - gK) / s) / ((s + ν)² + g²).
void add_orbits(double cyclotron, double nu, const Matrix3& t, const Matrix3& k, Response& response) {
  const double stiffness = nu * nu + cyclotron * cyclotron;
  response.terms.push_back({{stiffness, 2 * nu, 0}, t});
  response.terms.push_back({{stiffness, 2 * nu, -1}, nu * t - cyclotron * k});
}

}  // namespace

bool add_pole(const Pole& pole, Response& response) {
  if (!is_biased(pole)) {
    response.terms.push_back(unbiased_term(pole.strength, pole.denominator));
    return true;
  }
  const auto [d0, d1, d2] = pole.denominator;
  const BiasedParts parts(pole);
  const bool acts_along = parts.along.magnitude() > 1e-12 * pole.strength.magnitude();
  if (d2 > 0 ? d0 > 0 : acts_along && d1 == 0) return false;
  response.is_biased = true;
  if (acts_along) response.terms.push_back(unbiased_term(parts.along, pole.denominator));
  const Matrix3 t = as_real_matrix(parts.across);
  const Matrix3 k = as_real_matrix(parts.twist);
  if (d2 > 0) {
    add_orbits(without_last_bits(parts.rate / d2), d1 / d2, t / d2, k / d2, response);
  } else {
    const double rate = without_last_bits(parts.rate);
    add_spins(without_last_bits(d0 / rate), d1 / rate, t / rate, k / rate, response);
  }
  return true;
}

// Spins store ω₀|m|²/2ωₘ, and orbits |J|²/2ωₚ². Written in q and v, each is the energy of the oscillator that
// the first filter of its pair would be alone, and a cross term with the strength of the second.
EnergyWeights::EnergyWeights(const Filter& filter) {
  if (filter.power == 0) {
    qq = filter.stiffness;
    vv = 1;
  } else if (filter.power < 0) {
    vq = 2;
  } else if (filter.stiffness > 0) {
    qv = 2 * filter.stiffness;
  } else {
    vv = filter.friction;  // a Debye term
  }
}

}  // namespace afdfd
