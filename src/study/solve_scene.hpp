#pragma once

#include "afdfd/study/run.hpp"
#include "grid/choose_grid.hpp"
#include "output/result_sink.hpp"

namespace afdfd {

/// Solves at each frequency for each source, on one grid. The file may be null.
Report solve_scene(const Scene& scene, const RunOptions& options, const std::optional<GridLevel>& level,
                   ResultSink* file);

void drop_field_monitors(Scene& scene);

/// A solve that only serves another. It keeps no fields, announces no warnings, and adds its cost to `work`.
Report solve_aside(Scene scene, RunOptions options, const std::optional<GridLevel>& level,
                   const std::string& label, Stats& work);

void add_warning(Report& report, const RunOptions& options, const std::string& message);

}  // namespace afdfd
