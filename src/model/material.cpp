#include "afdfd/model/material.hpp"

#include "core/constants.hpp"
#include "model/bias.hpp"
#include "model/measured_spectrum.hpp"

namespace afdfd {

Tensor Pole::at_frequency(double hertz) const {
  const Complex s = kJ * 2.0 * kPi * hertz;
  const Complex d = denominator[0] + s * (denominator[1] + s * denominator[2]);
  if (!is_biased(*this)) return 1.0 / d * strength;
  const BiasedParts parts(*this);
  const Complex turn = s * parts.rate;
  // One factor for each circular polarisation.
  const Complex inverse = 1.0 / ((d + kJ * turn) * (d - kJ * turn));
  const Tensor across = d * inverse * parts.across - turn * inverse * parts.twist;
  return parts.along.magnitude() > 0 ? across + 1.0 / d * parts.along : across;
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
