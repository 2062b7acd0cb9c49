#include "afdfd/model/material.hpp"

#include "core/constants.hpp"

namespace afdfd {

Medium Properties::at_frequency(double hertz) const {
  return {epsilon + (-kJ * kVacuumImpedance / vacuum_wavenumber(hertz)) * conductivity, mu};
}

}  // namespace afdfd
