#pragma once

#include "fdfd/discretization.hpp"
#include "grid/illumination.hpp"
#include "linalg/sketch.hpp"

namespace afdfd {

/// Q of Rumpf eq. 48: one where the unknowns hold the scattered field, and zero where the total.
using ScatteredFieldMask = Eigen::DiagonalMatrix<double, Eigen::Dynamic>;

/// Total-field/scattered-field source, b = (QA - AQ) e_src (Rumpf eq. 49). Zero but beside the region's
/// surface.
Vector tfsf_source(const SparseMatrix& a, const ScatteredFieldMask& q, const Vector& incident);

/// What a dipole adds to Cʰ h - ε e, by edge, or a magnetic one to Cᵉ e - μ h, by face. Throws InputError if
/// conductors short it entirely.
std::map<Index, Complex> dipole_source(const Dipole& dipole, const Discretization& discretization);

/// The right-hand side for an excitation's plane waves and electric dipoles.
Vector source_vector(const Excitation& excitation, const Illumination& illumination,
                     const Discretization& discretization, const WaveMatrix& wave);

/// Adds its magnetic dipoles to that. Returns the part of h that they make directly, on the faces that are
/// not among the unknowns.
SparseVector add_magnetic_dipoles(Vector& b, const Excitation& excitation,
                                  const Discretization& discretization, const MaxwellMatrices& maxwell,
                                  const WaveMatrix& wave);

/// E and H from a solution, with the incident waves added wherever it holds only the scattered field.
Fields total_fields(Vector solution, const SparseVector& direct_h, const Illumination& illumination,
                    const Discretization& discretization, const WaveMatrix& wave);

}  // namespace afdfd
