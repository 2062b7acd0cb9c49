#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// For each source, the results of the `resonance` monitors. Empty if the scene has none.
std::vector<Row> measure_spectra(const Scene& scene, const std::vector<Row>& rows, Warnings& warnings);

bool has_resonance(const Scene& scene);

}  // namespace afdfd
