#pragma once

#include "fdtd/chunk.hpp"
#include "fdtd/space.hpp"

namespace afdfd {

/// The energy that a chunk's own samples hold within a region, over ε₀. The elements must have been built for
/// it. It pairs H before and after E, which is what the steps conserve: without loss or sources it does not
/// change.
template <class T>
double stored_energy(const Space& space, const Layout& layout, const Chunk<T>& chunk, const Box& region);

}  // namespace afdfd
