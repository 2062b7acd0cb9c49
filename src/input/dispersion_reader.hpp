#pragma once

#include "input/material_formula.hpp"
#include "input/value.hpp"

namespace afdfd {

/// Reads a scalar or three principal values, in a material's scope.
using PrincipalValueReader = std::function<Entries(const Value&, Quantity)>;

/// Papers on optics give frequencies in eV, and a unit that is left out would make a term vanish unnoticed. A
/// formula is let through, since a profile may fall to zero.
void refuse_bare_energy(const Value& value, const Entries& entries, double highest_frequency);

/// `epsilon_terms` or `mu_terms`: one term or a list of them.
std::vector<Term> read_terms(const Value& value, double highest_frequency, const PrincipalValueReader& read);

}  // namespace afdfd
