#pragma once

#include "input/sections.hpp"

namespace afdfd {

std::shared_ptr<const Material> material_named(const Value& name, const Materials& materials,
                                               const Scope& scope);

/// With an object for each copy on a lattice.
std::vector<Object> read_objects(const Value& list, const Materials& materials, const Domain& domain,
                                 Scope& scope);

}  // namespace afdfd
