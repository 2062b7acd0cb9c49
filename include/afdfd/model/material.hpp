#pragma once

#include <functional>
#include <string>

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

/// A material's tensors at one point.
struct Properties {
  Tensor epsilon = Tensor::identity();
  Tensor mu = Tensor::identity();
  Tensor conductivity;  ///< S/m
  /// Whether a limit changed ε or μ here.
  bool clamped = false;

  /// ε + σ / (jωε₀), and μ.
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
};

}  // namespace afdfd
