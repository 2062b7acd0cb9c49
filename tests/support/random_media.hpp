#pragma once

#include <random>
#include <string>

#include "afdfd/model/material.hpp"

namespace afdfd::test {

/// Seeded, and the same with every standard library.
class Random {
 public:
  explicit Random(int seed) : engine_(seed) {}

  double between(double low, double high);
  Complex complex(double size) { return {between(-size, size), between(-size, size)}; }

  /// Real, symmetric and positive.
  Tensor crystal();
  /// Hermitian and positive: lossless, but not reciprocal.
  Tensor gyrotropic();
  /// Complex symmetric and passive.
  Tensor lossy_crystal();
  /// Passive, with nine independent elements.
  Tensor general();

 private:
  Tensor with_principal_values(double low, double high);

  std::mt19937 engine_;
};

/// As a scene writes them.
std::string yaml(Complex value);
std::string yaml(const ComplexVector& vector);
std::string yaml(const Tensor& tensor);
std::string yaml(const Medium& medium);

/// Renames x as y, y as z and z as x, this many times.
Tensor cycled(const Tensor& tensor, int times);
Medium cycled(const Medium& medium, int times);
ComplexVector cycled(const ComplexVector& vector, int times);

}  // namespace afdfd::test
