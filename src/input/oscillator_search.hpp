#pragma once

#include <array>
#include <vector>

#include "afdfd/model/shape.hpp"

// Least squares for a sum of oscillators with positive strengths. Frequencies are angular, and near 1.

namespace afdfd {

/// 1 / (resonance² + friction s + s²), or without inertia 1 / (friction + s). A zero stays zero while it is
/// refined, so Drude terms and terms without loss keep their kind.
struct Oscillator {
  double resonance = 0;
  double friction = 0;
  bool has_inertia = true;

  std::array<double, 3> denominator() const;
};

struct FitSample {
  double omega = 0;
  Complex value;
  /// Of the errors in the real and the imaginary part.
  std::array<double, 2> weight{};
};

struct OscillatorSum {
  std::vector<Oscillator> oscillators;
  std::vector<double> strengths;
  /// Not negative.
  double constant = 0;
  /// The norm of the weighted errors.
  double misfit = 0;
};

/// Adds up to `most` oscillators, while each earns its memory and the misfit is above `goal`.
/// No line within the samples' band is narrower than `least_width` times its frequency. Samples without loss
/// get oscillators without loss, outside the band.
OscillatorSum search_oscillators(const std::vector<FitSample>& samples, double least_width, double goal,
                                 int most);

}  // namespace afdfd
