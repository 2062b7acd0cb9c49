#pragma once

#include <string>

#include "fdtd/chunk.hpp"

namespace afdfd {

/// Some planes of a chunk, in one of the steps that are under way together. A step's slabs come in order.
struct Slab {
  int first = 0;
  int end = 0;
  /// Which of those steps it is in.
  int level = 0;
  const Complex* signals = nullptr;
};

/// Advances a slab by one step, halo included. Its last plane is complete only after the next slab.
template <class T>
using SlabUpdate = void (*)(Chunk<T>& chunk, const Slab& slab);

struct Kernel {
  std::string name;
  SlabUpdate<float> in_single = nullptr;
  SlabUpdate<double> in_double = nullptr;
  /// If not, a slab must be the whole chunk.
  bool takes_slabs = true;
};

/// One sample at a time, to be read and to test the others against.
Kernel reference_kernel();

/// One for each instruction set that this processor has, fastest first.
std::vector<Kernel> vector_kernels();

/// The fastest if the name is empty or "auto". Throws InputError for one that is not available.
Kernel find_kernel(const std::string& name);

}  // namespace afdfd
