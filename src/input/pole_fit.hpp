#pragma once

#include "model/measured_spectrum.hpp"

namespace afdfd {

/// A scalar permittivity that can be stepped in time: a constant and some poles.
struct PoleFit {
  /// strength / (d₀ + d₁ s + d₂ s²), as in a Pole.
  struct Term {
    double strength = 0;
    std::array<double, 3> denominator{};
  };

  Complex constant = 1;
  std::vector<Term> terms;
  /// The largest |Δε| / |ε| at the frequencies, and where it is.
  double error = 0;
  double worst_frequency = 0;
  /// The same for ε″ alone.
  double loss_error = 0;

  Complex at_frequency(double hertz) const;
};

/// With few poles, all passive, and a constant of at least 1. It is closest at the frequencies, which ascend,
/// and follows the data between them. For one frequency it is the value there, which time stepping matches.
PoleFit fit_poles(const MeasuredSpectrum& spectrum, const std::vector<double>& frequencies, int most_poles);

}  // namespace afdfd
