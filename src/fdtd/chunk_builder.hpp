#pragma once

#include "fdtd/chunk.hpp"
#include "fdtd/space.hpp"

namespace afdfd {

/// Adds weight × signal to a sample's curl.
struct Injection {
  Sample target;
  int signal = 0;
  Complex weight;
};

/// With all fields zero. `with_energy` makes the elements keep what their energy needs.
template <class T>
Chunk<T> build_chunk(const Space& space, const Layout& layout, int number,
                     const std::vector<Injection>& injections, bool with_energy);

}  // namespace afdfd
