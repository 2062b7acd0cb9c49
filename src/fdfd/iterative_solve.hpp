#pragma once

#include "fdfd/solve.hpp"

namespace afdfd {

/// Solves for the drives in turn, with no matrix. If one stalls, it throws RunError; or, if the settings have
/// a fallback, it stops there, so that the report has fewer residuals than there are drives.
SolveReport iterate_drives(const DriveGroup& drives, const SampledMedia& media,
                           const SolverSettings& settings, Warnings& warnings, const FieldSink& sink);

}  // namespace afdfd
