#pragma once

#include "afdfd/study/run.hpp"
#include "output/points.hpp"

namespace afdfd {

/// Gets a run's report in two parts: the points' rows, and all else.
using Presenter = std::function<void(const Report& summary, const PointSource& points)>;

/// As `run`, but the rows of a sweep need not fit in memory. The files are written before it presents them.
void run_and_present(const Scene& scene, const RunOptions& options, const Presenter& present);

}  // namespace afdfd
