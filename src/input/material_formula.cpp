#include "input/material_formula.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/constants.hpp"
#include "core/eigensystem.hpp"
#include "core/plain_complex.hpp"
#include "core/text.hpp"
#include "model/bias.hpp"
#include "model/material_tensors.hpp"

namespace afdfd {
namespace {

/// diag(o, o, e) becomes o I + (e − o) u uᵀ.
void align_with_optic_axis(Properties& properties, const RealVector& u) {
  const Tensor along = Tensor::outer(to_complex(u), to_complex(u));
  for_each_tensor(properties, [&](Tensor& t) {
    t = (t(0, 0) * Tensor::identity() + (t(2, 2) - t(0, 0)) * along).without_round_off();
  });
}

/// A ferrite or a plasma, which an optic axis does not turn.
bool has_own_direction(const Term& term) { return static_cast<bool>(term.add_biased); }

bool has_damping(const std::vector<Pole>& poles) {
  return std::any_of(poles.begin(), poles.end(), [](const Pole& pole) { return pole.denominator[1] > 0; });
}

/// A formula at one point.
class Evaluation {
 public:
  Evaluation(const MaterialFormula& formula, const RealVector& position)
      : formula_(formula), position_(position) {
    slots_.reserve(3 + formula.helpers.size());
    for (const Axis a : kAxes) slots_.emplace_back(position[a] / formula.notation.metres_per_unit);
    for (std::size_t n = 0; n < formula.helpers.size(); n = slots_.size() - 3) {
      if (const auto map = formula.maps.find(n); map != formula.maps.end()) {
        map->second->append_values(position, slots_);
      } else {
        slots_.push_back(formula.helpers[n].evaluate(slots_));
      }
    }
  }

  Properties properties() const {
    Properties result;
    result.epsilon = permittivity();
    for (const Axis a : kAxes) {
      if (const std::optional<MeasuredValue>& measured = formula_.measured[a]) measured->add_to(result, a);
    }
    if (!formula_.mu.empty()) result.mu = passive(tensor(formula_.mu), kJ, formula_.mu, "mu");
    if (!formula_.conductivity.empty()) {
      result.conductivity = passive(tensor(formula_.conductivity), 1, formula_.conductivity, "conductivity");
    }
    add_terms(formula_.epsilon_terms, result.epsilon, result.epsilon_poles);
    add_terms(formula_.mu_terms, result.mu, result.mu_poles);
    // Along the principal axes a zero is not blurred by round-off, and only a clamp can move it.
    const bool is_biased = std::ranges::any_of(formula_.epsilon_terms, has_own_direction) ||
                           std::ranges::any_of(formula_.mu_terms, has_own_direction);
    if (!formula_.clamp && !is_biased) require_regular_spectra(result);
    if (!formula_.optic_axis.empty()) align_with_optic_axis(result, principal_axis(formula_.optic_axis, {}));
    add_biased_terms(formula_.epsilon_terms, result.epsilon_poles);
    add_biased_terms(formula_.mu_terms, result.mu_poles);
    if (!formula_.clamp && is_biased) require_regular_spectra(result);
    orient(result);
    if (!formula_.virtual_position.empty()) transform(result);
    for (Tensor* tensor : {&result.epsilon, &result.mu}) {
      const auto limited = formula_.clamp
                               ? with_clamped_values(*tensor, formula_.clamp->low, formula_.clamp->high)
                               : std::nullopt;
      if (limited) *tensor = *limited;
      result.clamped = result.clamped || limited;
    }
    if (formula_.clamp) require_regular_spectra(result);
    if (result.epsilon_poles.empty() && result.measured.empty())
      require_inverse(result.epsilon + -kJ * result.conductivity, "epsilon");
    if (result.mu_poles.empty()) require_inverse(result.mu, "mu");
    return result;
  }

 private:
  void orient(Properties& properties) const {
    const bool curved = formula_.frame.kind != Frame::Kind::cartesian;
    if (formula_.turns.empty() && formula_.axes[0].empty() && !curved) return;
    const Tensor p = curved ? formula_.frame.at(position_) * orientation() : orientation();
    for_each_tensor(properties, [&](Tensor& tensor) {
      if (!tensor.is_isotropic()) tensor = tensor.rotated(p);
    });
    redirect_bias(properties, p);
  }

  /// J = ∂(X, Y, Z)/∂(x, y, z)
  Tensor jacobian() const {
    const Entries& map = formula_.virtual_position;
    Tensor result;
    std::vector<Complex> slopes;
    slopes.reserve(slots_.size());
    for (const Axis j : kAxes) {
      slopes.assign(3, 0);
      slopes[j] = 1;
      for (const Expression& helper : formula_.helpers) slopes.push_back(helper.slope(slots_, slopes));
      for (const Axis i : kAxes) result(i, j) = map.values[i].slope(slots_, slopes);
    }
    for (const Axis i : kAxes) real(map, i);
    if (!std::isfinite(std::norm(result.determinant())))
      fail(map, "has a Jacobian that is not finite",
           "keep that point out of the object, or cover it with another");
    return result;
  }

  void require_uniform(const Tensor& j) const {
    for (const Axis a : formula_.suspect_axes) {
      const RealVector elsewhere =
          position_ + 0.37 * std::max(length(position_), formula_.notation.metres_per_unit) * unit_vector(a);
      if ((Evaluation(formula_, elsewhere).jacobian() - j).magnitude() <= 1e-9 * j.magnitude()) continue;
      fail(formula_.virtual_position, fmt::format("has a Jacobian that depends on {}", axis_name(a)),
           "'domain' has no such axis, so nothing may vary along it");
    }
  }

  /// T becomes det(J) J⁻¹ T J⁻ᵀ.
  void transform(Properties& properties) const {
    Tensor j = jacobian();
    require_uniform(j);
    const double floor = 1e-13 * std::pow(j.magnitude(), 3);
    if (formula_.clamp && std::abs(j.determinant()) <= floor)
      j += 1e-6 * std::max(1.0, j.magnitude()) * Tensor::identity();
    if (j.determinant() == 0.0 || (!formula_.clamp && std::abs(j.determinant()) <= floor))
      fail(formula_.virtual_position, "is singular",
           "its Jacobian has no inverse there, so add a 'clamp' or keep that point out of the object");
    const Tensor adjugate = j.adjugate();
    const Complex scale = 1.0 / j.determinant();
    for_each_tensor(properties, [&](Tensor& tensor) {
      if (tensor.magnitude() > 0) tensor = scale * tensor.rotated(adjugate);
    });
    redirect_bias(properties, scale * j.transposed());
    const auto absorbs = [](const Tensor& t) {
      return (kJ * t).hermitian_part().magnitude() > 1e-10 * t.magnitude();
    };
    const bool lossy =
        scale.real() < 0 && (absorbs(with_measured(properties)) || absorbs(properties.mu) ||
                             properties.conductivity.magnitude() > 0 ||
                             has_damping(properties.epsilon_poles) || has_damping(properties.mu_poles));
    if (lossy && !formula_.gain)
      fail(formula_.virtual_position, "amplifies",
           "this map folds space, which turns loss into gain; if that is meant, add 'gain: true'");
  }

  /// The constant part of ε, with the measured values at the lowest frequency.
  Tensor with_measured(const Properties& properties) const {
    Tensor sum = properties.epsilon;
    for (const MeasuredTerm& term : properties.measured)
      sum += term.spectrum->at_frequency(formula_.frequencies.front()) * term.weight;
    return sum;
  }

  /// A tensor is singular if its determinant is only the round-off of its terms.
  void require_inverse(const Tensor& tensor, const char* key) const {
    double terms = 1;
    for (const Axis i : kAxes)
      terms *= std::norm(tensor(i, 0)) + std::norm(tensor(i, 1)) + std::norm(tensor(i, 2));
    const double determinant = std::norm(tensor.determinant());
    if (determinant > 1e-31 * terms && std::isfinite(terms)) return;
    fail({{}, formula_.where}, fmt::format("has a singular '{}'", key),
         "give each principal value a size above zero, or add a 'clamp'");
  }

  void require_regular_spectra(const Properties& properties) const {
    if (!properties.epsilon_poles.empty() || !properties.measured.empty()) {
      std::vector<Pole> poles = properties.epsilon_poles;
      // σ / (ε₀ s)
      if (properties.conductivity.magnitude() > 0)
        poles.push_back({kVacuumImpedance * kSpeedOfLight * properties.conductivity, {0, 1, 0}});
      require_regular_spectrum(with_measured(properties), poles, "epsilon");
    }
    if (!properties.mu_poles.empty()) require_regular_spectrum(properties.mu, properties.mu_poles, "mu");
  }

  void require_regular_spectrum(const Tensor& constant, const std::vector<Pole>& poles,
                                const char* key) const {
    const auto refuse = [&](const char* fault, double frequency, const char* reason) {
      fail({{}, formula_.where}, fmt::format("has {} '{}' at {}", fault, key, format_frequency(frequency)),
           fmt::format("{}, so add 'damping' or move that frequency", reason));
    };
    if (const auto frequency = find_resonance(poles, formula_.frequencies))
      refuse("an infinite", *frequency, "a term without loss resonates there");
    if (const auto frequency = find_singularity(constant, poles, formula_.frequencies))
      refuse("a singular", *frequency, "a principal value is zero there");
  }

  [[noreturn]] void fail(const Entries& entries, const std::string& cause, const std::string& advice) const {
    const std::string place = formula_.varies ? " at " + formula_.notation.point_text(position_) : "";
    throw InputError(entries.where,
                     fmt::format("material '{}' {}{}; {}", formula_.name, cause, place, advice));
  }

  Complex number(const Entries& entries, std::size_t n) const {
    const Complex value = entries.values[entries.values.size() == 1 ? 0 : n].evaluate(slots_);
    if (!is_finite(value)) {
      fail(entries, "has a value that is not finite",
           "check for a division by zero, or use 'pec' for a perfect conductor");
    }
    return formula_.notation.convert(value);
  }

  double real(const Entries& entries, std::size_t n) const {
    const Complex value = number(entries, n);
    if (std::abs(value.imag()) > 1e-14 * std::abs(value.real())) {
      fail(entries, "has a complex value here", "this key takes real numbers");
    }
    return value.real();
  }

  Tensor tensor(const Entries& entries) const {
    if (entries.values.size() == 1) return number(entries, 0) * Tensor::identity();
    if (entries.values.size() == 3)
      return Tensor::diagonal({number(entries, 0), number(entries, 1), number(entries, 2)});
    Tensor result;
    for (const Axis i : kAxes) {
      for (const Axis j : kAxes) result(i, j) = number(entries, 3 * i + j);
    }
    return result.without_round_off();
  }

  double loss(const Entries& entries, std::size_t n) const {
    const double value = entries.empty() ? 0 : real(entries, n);
    if (value < 0 && !formula_.gain) {
      fail(entries, "amplifies",
           "loss is a positive number here in either convention; if gain is meant, add 'gain: true'");
    }
    return value;
  }

  Tensor squared_index() const {
    Tensor epsilon;
    for (const Axis a : kAxes) {
      const Complex n = number(formula_.index, a) - kJ * loss(formula_.extinction, a);
      if (n.real() < 0)
        fail(formula_.index, "has a negative index", "give negative 'epsilon' and 'mu' instead");
      epsilon(a, a) = n * n;
    }
    return passive(epsilon, kJ, formula_.index, "index");
  }

  Tensor permittivity() const {
    Tensor epsilon = Tensor::identity();
    if (!formula_.index.empty()) epsilon = squared_index();
    if (!formula_.epsilon.empty())
      epsilon = passive(tensor(formula_.epsilon), kJ, formula_.epsilon, "epsilon");
    if (formula_.loss_tangent.empty()) return epsilon;
    if (formula_.epsilon.values.size() == 9) {
      const Tensor lossy = epsilon + -kJ * loss(formula_.loss_tangent, 0) * epsilon.hermitian_part();
      if (!formula_.gain && !is_positive(epsilon.hermitian_part(), 1e-9 * epsilon.magnitude())) {
        fail(formula_.loss_tangent, "has a negative principal value",
             "write the loss into the entries of 'epsilon'");
      }
      return lossy;
    }
    for (const Axis a : kAxes)
      epsilon(a, a) -= kJ * loss(formula_.loss_tangent, a) * std::abs(epsilon(a, a).real());
    return epsilon;
  }

  /// Zero if the key is absent.
  double not_negative(const Entries& entries, Axis a, const char* key) const {
    const double value = entries.empty() ? 0 : real(entries, a);
    if (value < 0)
      fail(entries, fmt::format("has a negative '{}'", key), "it is zero or more in either convention");
    return value;
  }

  TermValues term_values(const Term& term, Axis a) const {
    const double strength = term.strength.empty() ? 0 : real(term.strength, a);
    if (strength < 0 && !formula_.gain)
      fail(term.strength, "amplifies through a negative 'strength'", "if gain is meant, add 'gain: true'");
    return {strength, not_negative(term.frequency, a, "frequency"), not_negative(term.damping, a, "damping"),
            not_negative(term.relaxation_time, a, "relaxation_time"),
            term.wavelength.empty()
                ? 1e-6 * std::sqrt(not_negative(term.square_microns, a, "C"))
                : formula_.notation.metres_per_unit * not_negative(term.wavelength, a, "wavelength")};
  }

  void add_terms(const std::vector<Term>& terms, Tensor& constant, std::vector<Pole>& poles) const {
    for (const Term& term : terms) {
      if (has_own_direction(term)) continue;
      for (const Axis a : kAxes) add_term(term.kind, term_values(term, a), a, constant, poles);
    }
  }

  void add_biased_terms(const std::vector<Term>& terms, std::vector<Pole>& poles) const {
    for (const Term& term : terms) {
      if (!has_own_direction(term)) continue;
      term.add_biased({std::bind_front(&Evaluation::real, this), std::bind_front(&Evaluation::fail, this)},
                      poles);
    }
  }

  /// The Hermitian part of `to_loss` times the tensor is what absorbs.
  Tensor passive(const Tensor& tensor, Complex to_loss, const Entries& entries, const char* key) const {
    if (formula_.gain) return tensor;
    const Tensor absorption = (to_loss * tensor).hermitian_part();
    if (absorption.magnitude() == 0 || is_positive(absorption, 1e-10 * tensor.magnitude())) return tensor;
    const bool physics = formula_.notation.convention == Convention::physics;
    const std::string cause = fmt::format("amplifies through its '{}'", key);
    if (to_loss == 1.0)
      fail(entries, cause, "its principal values must not be negative; if gain is meant, add 'gain: true'");
    if (!tensor.matches(tensor.transposed()) && !is_positive(-1.0 * absorption, 1e-10 * tensor.magnitude())) {
      fail(entries, cause + " in either 'convention'",
           "without loss, each entry is the complex conjugate of its mirror image; if gain is meant, add "
           "'gain: true'");
    }
    fail(entries, cause,
         fmt::format("under 'convention: {}' loss is a {} imaginary part, so flip the sign or set "
                     "'convention: {}'; if gain is meant, add 'gain: true'",
                     physics ? "physics" : "engineering", physics ? "positive" : "negative",
                     physics ? "engineering" : "physics"));
  }

  RealVector principal_axis(const Entries& entries, const std::vector<RealVector>& earlier) const {
    RealVector axis{real(entries, 0), real(entries, 1), real(entries, 2)};
    if (length(axis) == 0) fail(entries, "has an axis of zero length", "give it a direction");
    if (std::isinf(length(axis))) fail(entries, "has an axis too long to measure", "shorten it");
    axis = normalized(axis);
    for (const RealVector& other : earlier) {
      if (std::abs(dot(axis, other)) > kRightAngleSlack)
        fail(entries, "has axes that are not at right angles", "correct this one");
      axis = normalized(axis - dot(axis, other) * other);
    }
    return axis;
  }

  /// P of Rumpf eq. 40, or the product of eq. 45.
  Tensor orientation() const {
    if (!formula_.axes[0].empty()) {
      const RealVector a = principal_axis(formula_.axes[0], {});
      const RealVector b = principal_axis(formula_.axes[1], {a});
      return Tensor::from_columns(
          a, b, formula_.axes[2].empty() ? cross(a, b) : principal_axis(formula_.axes[2], {a, b}));
    }
    Tensor p = Tensor::identity();
    for (const Turn& turn : formula_.turns) p = Tensor::rotation(turn.axis, real(turn.degrees, 0)) * p;
    return p;
  }

  const MaterialFormula& formula_;
  RealVector position_;
  std::vector<Complex> slots_;
};

}  // namespace

Tensor Frame::at(const RealVector& position) const {
  const auto [u, v] = axes_across(axis);
  const RealVector offset = position - centre;
  const double across = std::hypot(offset[u], offset[v]);
  const RealVector along = unit_vector(axis);
  const RealVector outward = across > 0 ? (offset - offset[axis] * along) / across : unit_vector(u);
  const RealVector around = cross(along, outward);
  if (kind == Kind::cylindrical) return Tensor::from_columns(outward, around, along);
  const RealVector radial = length(offset) > 0 ? normalized(offset) : along;
  return Tensor::from_columns(radial, cross(around, radial), around);
}

Properties MaterialFormula::operator()(const RealVector& position) const {
  return Evaluation(*this, position).properties();
}

}  // namespace afdfd
