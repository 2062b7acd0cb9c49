#pragma once

#include "input/dispersion_reader.hpp"

// Terms with a static magnetic field. They are written the same way in both conventions.

namespace afdfd {

/// A saturated ferrite: the Polder tensor, from Gilbert's equation.
BiasedTerm read_ferrite(const Value& value, const PrincipalValueReader& read);

/// Cold charges under the Lorentz force, with collisions.
BiasedTerm read_plasma(const Value& value, double highest_frequency, const PrincipalValueReader& read);

}  // namespace afdfd
