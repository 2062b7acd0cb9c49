#pragma once

#include "afdfd/model/material.hpp"

// Poles with a static magnetic field: ferrites and magnetised plasmas.

namespace afdfd {

inline bool is_biased(const Pole& pole) { return dot(pole.gyration, pole.gyration) > 0; }
bool has_bias(const Properties& properties);

/// With d = d₀ + d₁ s + d₂ s², a biased pole is along / d + (d across - s rate twist) / (d² + s² rate²).
struct BiasedParts {
  explicit BiasedParts(const Pole& pole);

  /// The length of the gyration.
  double rate = 0;
  /// Symmetric. Their sum is the strength.
  Tensor along;
  Tensor across;
  /// Antisymmetric.
  Tensor twist;
};

/// The highest frequency at which a pole would be infinite if it had no loss, in hertz. Zero if there is
/// none.
double resonance_of(const Pole& pole);

/// Points each gyration g along `map` g, and keeps its length. Where a strength S acts only across g and
/// becomes c A S Aᵀ, the map c A⁻ᵀ / det(A) makes the whole pole do the same.
void redirect_bias(Properties& properties, const Tensor& map);

}  // namespace afdfd
