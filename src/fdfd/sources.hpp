#pragma once

#include "fdfd/discretization.hpp"
#include "grid/illumination.hpp"

namespace afdfd {

/// Q of Rumpf eq. 48: one where the unknowns hold the scattered field, and zero where the total.
using ScatteredFieldMask = Eigen::DiagonalMatrix<double, Eigen::Dynamic>;

/// Total-field/scattered-field source, b = (QA - AQ) e_src (Rumpf eq. 49). Zero but beside the region's
/// surface.
Vector tfsf_source(const SparseMatrix& a, const ScatteredFieldMask& q, const Vector& incident);

/// The entries of b for a dipole. Throws InputError if conductors short it entirely.
std::map<Index, Complex> dipole_source(const Dipole& dipole, const Discretization& discretization);

/// The right-hand side for an excitation's plane waves and dipoles.
Vector source_vector(const Excitation& excitation, const Illumination& illumination,
                     const Discretization& discretization, const WaveMatrix& wave);

/// E and H from a solution, with the incident waves added wherever it holds only the scattered field.
Fields total_fields(Vector solution, const Illumination& illumination, const Discretization& discretization,
                    const WaveMatrix& wave);

}  // namespace afdfd
