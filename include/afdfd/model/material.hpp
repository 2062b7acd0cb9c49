#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "afdfd/core/error.hpp"
#include "afdfd/core/tensor.hpp"

namespace afdfd {

/// Relative tensors at one point and frequency. `epsilon` includes conduction.
struct Medium {
  Tensor epsilon = Tensor::identity();
  Tensor mu = Tensor::identity();

  bool is_isotropic() const { return epsilon.is_isotropic() && mu.is_isotropic(); }
  bool matches(const Medium& other) const { return epsilon.matches(other.epsilon) && mu.matches(other.mu); }
};

/// A term of ε or μ that depends on the frequency: strength / (d₀ + d₁ s + d₂ s²), with s = jω in rad/s.
/// The strength is real and symmetric, no d is negative, and d₁ or d₂ is positive.
struct Pole {
  Tensor strength;
  std::array<double, 3> denominator{};
  /// With a bias, the term is √strength (d₀ + d₁ s + d₂ s² + s [gyration ×])⁻¹ √strength.
  RealVector gyration{};

  Tensor at_frequency(double hertz) const;
};

/// A scalar permittivity that a data file gives over a band.
class MeasuredSpectrum;

/// A term of ε: a real, symmetric weight times a measured permittivity.
struct MeasuredTerm {
  Tensor weight;
  std::shared_ptr<const MeasuredSpectrum> spectrum;
};

/// A material's tensors at one point.
struct Properties {
  Tensor epsilon = Tensor::identity();
  Tensor mu = Tensor::identity();
  Tensor conductivity;  ///< S/m
                        /// Whether a limit changed ε or μ here.
  bool clamped = false;
  /// Added to `epsilon` and `mu`, which are then the values at infinite frequency.
  std::vector<Pole> epsilon_poles{};
  std::vector<Pole> mu_poles{};
  std::vector<MeasuredTerm> measured{};

  /// ε + σ / (jωε₀), and μ, each with its poles.
  Medium at_frequency(double hertz) const;
};

struct Material {
  std::string name;
  Location where;
  bool is_perfect_conductor = false;
  bool varies_with_position = false;
  bool may_amplify = false;
  bool has_clamp = false;
  /// Is called from several threads at once. May throw InputError, for a formula that goes wrong at this
  /// position.
  std::function<Properties(const RealVector& position)> at = [](const RealVector&) { return Properties{}; };
  /// False promises that the tensor is the same at every frequency, so that it is sampled only once.
  bool epsilon_may_disperse = true;
  bool mu_may_disperse = true;
};

}  // namespace afdfd
