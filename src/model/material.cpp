#include "afdfd/model/material.hpp"

#include "core/constants.hpp"
#include "model/measured_spectrum.hpp"

namespace afdfd {

Tensor Pole::at_frequency(double hertz) const {
  const Complex s = kJ * 2.0 * kPi * hertz;
  return 1.0 / (denominator[0] + s * (denominator[1] + s * denominator[2])) * strength;
}

Medium Properties::at_frequency(double hertz) const {
  Medium medium{epsilon + (-kJ * kVacuumImpedance / vacuum_wavenumber(hertz)) * conductivity, mu};
  for (const Pole& pole : epsilon_poles) medium.epsilon += pole.at_frequency(hertz);
  for (const Pole& pole : mu_poles) medium.mu += pole.at_frequency(hertz);
  for (const MeasuredTerm& term : measured)
    medium.epsilon += term.spectrum->at_frequency(hertz) * term.weight;
  return medium;
}

}  // namespace afdfd
