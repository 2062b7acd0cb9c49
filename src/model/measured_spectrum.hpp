#pragma once

#include "afdfd/model/material.hpp"
#include "afdfd/model/shape.hpp"

namespace afdfd {

class MeasuredSpectrum {
 public:
  /// `permittivity` is called only within `band`, which is in Hz.
  MeasuredSpectrum(std::string file, const Interval& band, std::function<Complex(double)> permittivity)
      : file_(std::move(file)), band_(band), permittivity_(std::move(permittivity)) {}

  /// Throws InputError, with this place, for a frequency beyond the data.
  Complex at_frequency(double hertz, const Location& where = {}) const;

 private:
  std::string file_;
  Interval band_;
  std::function<Complex(double)> permittivity_;
};

/// As in "0.633 um (473.6 THz)".
std::string spectral_text(double hertz);

}  // namespace afdfd
