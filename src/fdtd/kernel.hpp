#pragma once

#include <string>

#include "fdtd/chunk.hpp"

namespace afdfd {

/// Advances a chunk by one step, halo included.
template <class T>
using Sweep = void (*)(Chunk<T>& chunk, const Complex* signals);

struct Kernel {
  std::string name;
  Sweep<float> in_single = nullptr;
  Sweep<double> in_double = nullptr;
};

/// One sample at a time, to be read and to test the others against.
Kernel reference_kernel();

/// One for each instruction set that this processor has, fastest first.
std::vector<Kernel> vector_kernels();

/// The fastest if the name is empty or "auto". Throws InputError for one that is not available.
Kernel find_kernel(const std::string& name);

}  // namespace afdfd
