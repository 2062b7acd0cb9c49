#include "fdtd/response.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/eigensystem.hpp"
#include "fdtd/pole_terms.hpp"

namespace afdfd {
namespace {

constexpr double kRoundOff = 1e-13;

Matrix3 real_part(const Tensor& tensor) {
  return Matrix3::NullaryExpr([&](Index i, Index j) { return tensor(Axis(i), Axis(j)).real(); });
}

Matrix3 imaginary_part(const Tensor& tensor) { return real_part(-kJ * tensor); }

Tensor to_tensor(const Matrix3& matrix) {
  Tensor tensor;
  for (const Axis i : kAxes) {
    for (const Axis j : kAxes) tensor(i, j) = matrix(i, j);
  }
  return tensor;
}

Tensor value_of(const FilterTerm& term, Complex s) {
  const Filter& filter = term.filter;
  return std::pow(s, filter.power) / (s * (s + filter.friction) + filter.stiffness) *
         to_tensor(term.strength);
}

bool is_real_and_symmetric(const Tensor& tensor) {
  const Matrix3 real = real_part(tensor);
  return (tensor - to_tensor((real + real.transpose()) / 2)).magnitude() <= kRoundOff * tensor.magnitude();
}

/// Then a grid of two or three dimensions needs the unknowns that a biased medium gets.
bool is_outweighed_by_gyration(const Tensor& tensor) {
  const Tensor lossless = tensor.hermitian_part();
  return !is_real_and_symmetric(lossless) && !is_positive(lossless, 0) && !is_positive(-1.0 * lossless, 0);
}

/// Loss that differs between the two circular polarisations needs a precessing oscillator, whose admittance
/// is R / (s + γ - jω) + R* / (s + γ + jω). Empty if no positive R gives this loss at ω.
std::vector<FilterTerm> precession(const Tensor& loss, double omega) {
  constexpr int kMostHalvings = 7;
  for (int halvings = 0; halvings < kMostHalvings; ++halvings) {
    const double gamma = std::ldexp(omega, -halvings);
    const double mirror = gamma * gamma / (gamma * gamma + 4 * omega * omega);
    const Tensor r = omega * gamma / (1 - mirror * mirror) * (loss - mirror * loss.transposed());
    if (!is_positive(r, kRoundOff * r.magnitude())) continue;
    const double stiffness = gamma * gamma + omega * omega;
    return {{{stiffness, 2 * gamma, 0, true}, 2 * real_part(r)},
            {{stiffness, 2 * gamma, -1, true}, 2 * (gamma * real_part(r) - omega * imaginary_part(r))}};
  }
  return {};
}

/// The imaginary part becomes a conductivity, and a Drude term makes up for principal values that are too
/// low.
std::optional<Response> matched_response(Tensor value, double omega) {
  constexpr double kLeastInstant = 0.1;
  Response response;
  const Tensor loss = (kJ * value).hermitian_part();
  if (imaginary_part(loss).norm() > kRoundOff * value.magnitude()) {
    response.terms = precession(loss, omega);
    if (response.terms.empty()) return std::nullopt;
    for (const FilterTerm& term : response.terms) value = value - value_of(term, kJ * omega);
  }
  response.damping = -omega * imaginary_part(value);
  response.instant = real_part(value.hermitian_part());
  Tensor shortfall;
  for (const auto& [principal, axis] : principal_axes(to_tensor(response.instant))) {
    if (principal < kLeastInstant)
      shortfall += (1 - principal) * Tensor::outer(to_complex(axis), to_complex(axis));
  }
  if (shortfall.magnitude() > 0) {
    response.instant += real_part(shortfall);
    response.terms.push_back({{}, omega * omega * real_part(shortfall)});
  }
  return response;
}

}  // namespace

Tensor Response::at_frequency(double hertz) const {
  const Complex s = kJ * 2.0 * kPi * hertz;
  Tensor value = to_tensor(instant) + 1.0 / s * to_tensor(damping);
  for (const FilterTerm& term : terms) value += value_of(term, s);
  return value;
}

double Response::least_instant(double bound) const {
  const Tensor tensor = to_tensor(instant);
  return is_positive(tensor, -bound) ? bound : std::min(bound, hermitian_eigenvalues(tensor)[0]);
}

Response Response::per_step(double step) const {
  Response scaled = *this;
  scaled.damping *= step;
  for (auto& [filter, strength] : scaled.terms) {
    filter.stiffness *= step * step;
    filter.friction *= step;
    strength *= std::pow(step, 2 - filter.power);
  }
  return scaled;
}

Response MaterialModel::operator()(const Body& body, const RealVector& position, Field field) const {
  const Material& material = *body.material;
  const Properties properties = material.at(position - body.shift);
  const char* name = field == kElectric ? "epsilon" : "mu";
  const auto refuse = [&](const std::string& cause) {
    const std::string place =
        material.varies_with_position ? " at " + scene_->notation.point_text(position) : "";
    return InputError(material.where, fmt::format("material '{}'{} {}", material.name, place, cause));
  };

  if (!properties.measured.empty())
    throw refuse("has measured data, which are fitted as the scene is read; read it with the method fdtd");

  // σ/ε₀ is a rate.
  const Tensor rate =
      field == kElectric ? kVacuumImpedance * kSpeedOfLight * properties.conductivity : Tensor{};
  const double omega = 2 * kPi * matched_;
  const Tensor constant =
      (field == kElectric ? properties.epsilon : properties.mu) + to_tensor(imaginary_part(rate) / omega);
  const bool is_real = is_real_and_symmetric(constant) && imaginary_part(rate).isZero(0);

  Response response;
  if (is_real && is_positive(constant, 0)) {
    response.instant = real_part(constant.hermitian_part());
  } else if (scene_->band().width() > 0) {
    throw refuse(fmt::format(
        "has a constant '{0}' that is {1}, which has no meaning in time at more than one frequency; describe "
        "it with {2}'{0}_terms' (drude, lorentz or debye), run one frequency at a time, or use --method "
        "fdfd",
        name, is_real ? "not positive" : "complex", field == kElectric ? "a real 'conductivity' or " : ""));
  } else if (const std::optional<Response> matched = matched_response(constant, omega)) {
    response = *matched;
    const auto axes = std::count_if(scene_->domain.begin(), scene_->domain.end(),
                                    [](const auto& axis) { return axis.has_value(); });
    response.is_biased = axes > 1 && is_outweighed_by_gyration(constant);
  } else if (material.may_amplify) {
    throw refuse(
        fmt::format("has an asymmetric '{}' with gain, which has no model in time; use --method fdfd", name));
  } else {
    throw refuse(
        fmt::format("has a gyrotropic '{}' that absorbs only one circular polarisation, which no passive "
                    "model matches; add a little loss to its diagonal, or use --method fdfd",
                    name));
  }
  response.damping += real_part(rate);
  for (const Pole& pole : field == kElectric ? properties.epsilon_poles : properties.mu_poles) {
    if (!add_pole(pole, response))
      throw refuse("has a biased pole that is neither a ferrite's nor a plasma's; use --method fdfd");
  }
  return response;
}

Medium MaterialModel::medium(const Body& body, const RealVector& position, double hertz) const {
  return {(*this)(body, position, kElectric).at_frequency(hertz),
          (*this)(body, position, kMagnetic).at_frequency(hertz)};
}

}  // namespace afdfd
