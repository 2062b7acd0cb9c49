#pragma once

#include <span>

#include "monitors/observation.hpp"

// A matrix takes two solves. Each source gets the amplitudes of the orders that it excites, as from any
// monitor. Once all rows of a frequency are there, each is paired with another to give the matrices.

namespace afdfd {

bool serves(const PolarimetryMonitor& monitor, const Excitation& excitation);

/// The source in the same direction whose polarisation differs most. Null if none differs enough.
const Excitation* partner_of(const Excitation& excitation, const PolarimetryMonitor& monitor,
                             const Scene& scene);

/// The sum of its waves' E at the origin.
ComplexVector polarization_of(const Excitation& excitation);

/// Of the result whose path ends with this name.
std::vector<Dimension> polarimetry_axes(const std::string& result);

Results measure(const PolarimetryMonitor& monitor, const Observation& own, Warnings& warnings);

/// To the rows of one frequency, which are in the order of the scene's sources.
void add_polarimetric_matrices(const Scene& scene, std::span<Row> rows);

}  // namespace afdfd
