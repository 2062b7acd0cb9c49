#pragma once

#include "afdfd/core/vector.hpp"

// The operators also rescue infinities, which keeps a loop from being vectorised.

namespace afdfd {

inline Complex times(Complex p, Complex q) {
  return {p.real() * q.real() - p.imag() * q.imag(), p.real() * q.imag() + p.imag() * q.real()};
}

inline Complex reciprocal(Complex value) {
  return std::conj(value) * (1 / (value.real() * value.real() + value.imag() * value.imag()));
}

}  // namespace afdfd
