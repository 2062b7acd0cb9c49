#pragma once

#include <vector>

#include "afdfd/core/vector.hpp"

// Polarisation algebra, in the exp(+jωt) convention.

namespace afdfd {

/// The amplitudes along p̂ and ŝ, which with k̂ make a right-handed set.
using JonesVector = std::array<Complex, 2>;
/// Its two columns.
using JonesMatrix = std::array<JonesVector, 2>;

/// I, Q, U and V. V is positive if E turns clockwise, seen along the direction of travel.
std::vector<Complex> stokes_of(const JonesVector& field);

/// The matrix that takes each of two inputs to its output.
JonesMatrix matrix_between(const JonesMatrix& inputs, const JonesMatrix& outputs);

/// Row by row.
std::vector<Complex> mueller_of(const JonesMatrix& jones);

/// Ψ and Δ in degrees, where tan Ψ exp(jΔ) = J_pp / J_ss.
std::array<double, 2> ellipsometric_angles(const JonesMatrix& jones);

}  // namespace afdfd
