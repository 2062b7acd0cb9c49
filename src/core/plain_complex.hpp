#pragma once

#include "afdfd/core/vector.hpp"

namespace afdfd {

inline bool is_finite(Complex value) { return std::isfinite(value.real()) && std::isfinite(value.imag()); }

// The operators also rescue infinities, which keeps a loop from being vectorised.

inline Complex times(Complex p, Complex q) {
  return {p.real() * q.real() - p.imag() * q.imag(), p.real() * q.imag() + p.imag() * q.real()};
}

inline Complex reciprocal(Complex value) {
  return std::conj(value) * (1 / (value.real() * value.real() + value.imag() * value.imag()));
}

}  // namespace afdfd
