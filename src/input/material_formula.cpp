#include "input/material_formula.hpp"

#include <fmt/core.h>

#include "core/constants.hpp"
#include "core/eigensystem.hpp"

namespace afdfd {
namespace {

/// Axes typed to three or four digits are at right angles only this well.
constexpr double kRightAngleSlack = 2e-3;

/// A formula at one point.
class Evaluation {
 public:
  Evaluation(const MaterialFormula& formula, const RealVector& position)
      : formula_(formula), position_(position) {
    slots_.reserve(3 + formula.helpers.size());
    for (const Axis a : kAxes) slots_.emplace_back(position[a] / formula.notation.metres_per_unit);
    for (const Expression& helper : formula.helpers) slots_.push_back(helper.evaluate(slots_));
  }

  Properties properties() const {
    Properties result;
    result.epsilon = permittivity();
    if (!formula_.mu.empty()) result.mu = passive(tensor(formula_.mu), kJ, formula_.mu, "mu");
    if (!formula_.conductivity.empty()) {
      result.conductivity = passive(tensor(formula_.conductivity), 1, formula_.conductivity, "conductivity");
    }
    if (formula_.turns.empty() && formula_.axes[0].empty()) return result;
    const Tensor p = orientation();
    for (Tensor* tensor : {&result.epsilon, &result.mu, &result.conductivity}) {
      if (!tensor->is_isotropic()) *tensor = tensor->rotated(p);
    }
    return result;
  }

 private:
  [[noreturn]] void fail(const Entries& entries, const std::string& cause, const std::string& advice) const {
    const std::string place = formula_.varies ? " at " + formula_.notation.point_text(position_) : "";
    throw InputError(entries.where,
                     fmt::format("material '{}' {}{}; {}", formula_.name, cause, place, advice));
  }

  Complex number(const Entries& entries, std::size_t n) const {
    const Complex value = entries.values[entries.values.size() == 1 ? 0 : n].evaluate(slots_);
    if (!std::isfinite(value.real()) || !std::isfinite(value.imag())) {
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

Properties MaterialFormula::operator()(const RealVector& position) const {
  return Evaluation(*this, position).properties();
}

}  // namespace afdfd
