#pragma once

#include "monitors/observation.hpp"

namespace afdfd {

/// A formula's value in a row, whose spectrum may be null. Empty if a result is absent, whose path is then
/// put in `absent`.
std::optional<Complex> evaluate(const ResultFormula& formula, const Row& row, const Row* spectrum,
                                std::string& absent);

/// For each source, the results of the `resonance` monitors. Empty if the scene has none.
std::vector<Row> measure_spectra(const Scene& scene, const std::vector<Row>& rows, Warnings& warnings);

bool has_resonance(const Scene& scene);

}  // namespace afdfd
