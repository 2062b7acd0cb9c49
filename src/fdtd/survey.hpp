#pragma once

#include <set>

#include "fdtd/space.hpp"

namespace afdfd {

/// What a run must know of the media on its grid before it lays out the fields.
struct Survey {
  /// Throws InputError for a material that has no meaning in time.
  Survey(const Space& space, bool with_energy);

  /// The longest step, in seconds, at which the update is sure to be stable.
  double stability_limit(const Space& space) const;

  /// The lowest principal values of ε and μ at infinite frequency.
  std::array<double, 2> least{};
  /// For each field, whether the media couple the two components across an axis.
  std::array<std::array<bool, 3>, 2> couples_across{};
  /// Whether a lossy gyrotropic constant needs an oscillator, whose stored energy is not known.
  bool has_precession = false;
  /// The Lorentz lines, with frequency and width in hertz. A formula has only some of its own here.
  std::set<std::pair<double, double>> lines;
  /// Estimates of what the elements store, in numbers for each cell.
  double states = 0;
  double coefficients = 0;
};

}  // namespace afdfd
