#pragma once

#include "input/scope.hpp"

namespace afdfd {

/// Puts the scene's overrides in place of its parameters' values, before the scope defines them.
void apply_overrides(const Scene& scene, std::vector<Entry>& parameters, Scope& scope);

}  // namespace afdfd
