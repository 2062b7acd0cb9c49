#pragma once

#include "study/frequency_solver.hpp"

namespace afdfd {

/// Whether so many frequencies are solved by way of a reduced model.
bool is_fast_sweep(std::size_t frequency_count, const RunOptions& options);

/// The most that the model adds to the memory of a solve.
double fast_sweep_bytes(const Job& job, const SampledGeometry& geometry, const Cost& solve);

/// Solves at some of the scene's frequencies, and delivers each once, in no particular order.
void solve_frequencies(FrequencySolver& solver, std::vector<std::size_t> indices, const RunOptions& options);

void sort_by_frequency(std::vector<std::size_t>& indices, const Scene& scene);

}  // namespace afdfd
