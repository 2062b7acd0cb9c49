#pragma once

#include "fdtd/coefficient_pool.hpp"
#include "fdtd/space.hpp"

namespace afdfd {

/// Fills in a field's gains, losses and elements. The runs' states are not placed yet.
template <class T>
void add_medium_rules(const Space& space, const Layout& layout, Field field, bool with_energy,
                      Chunk<T>& chunk, CoefficientPool<T>& pool);

}  // namespace afdfd
