#pragma once

#include "afdfd/model/material.hpp"

// How short the waves in a medium are.

namespace afdfd {

/// The largest |k|/k₀ along an axis.
double index_along(const Medium& medium, Axis axis);

/// What a wave along an axis feels, since its flux has no component along it.
Tensor without_flux_along(const Tensor& tensor, Axis axis);

/// A metal or a conductor, to every polarisation.
bool is_opaque(const Medium& medium);

inline bool has_poles(const Properties& properties) {
  return !properties.epsilon_poles.empty() || !properties.mu_poles.empty() || !properties.measured.empty();
}

struct DensestWave {
  /// |k| over the k₀ of the highest frequency.
  double index = 0;
  double frequency = 0;
};

/// The largest |k| among ascending frequencies. A formula has too many points to try them all at each, so
/// this tries a few across the band and those beside each resonance, and climbs from the best.
DensestWave densest_wave(const Properties& properties, const std::vector<double>& frequencies, Axis axis);

}  // namespace afdfd
