#pragma once

#include "afdfd/model/material.hpp"

// Ferrites and plasmas as textbooks give them, in exp(+jωt). All frequencies are in one unit.

namespace afdfd::test {

/// Polder's tensor, with loss as f₀ + jαf.
Tensor polder_tensor(double f, double larmor, double magnetization, double alpha, const RealVector& bias);

/// Stix's S, D and P for electrons, with collisions as a complex mass. `damping` is ν/2π.
Tensor cold_plasma_tensor(double f, double plasma, double cyclotron, double damping, const RealVector& bias);

/// The total Ez at a point outside a rod along z, with this μ and its bias along z, in a wave exp(-jkx).
/// Lengths are in wavelengths. With ε and μ exchanged, it is Hz.
Complex field_beside_biased_rod(double radius, Complex epsilon, const Tensor& mu, const RealVector& point);

}  // namespace afdfd::test
