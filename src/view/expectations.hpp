#pragma once

#include "afdfd/output/report.hpp"
#include "figure/page.hpp"
#include "view/subject.hpp"

namespace afdfd {

/// Each of the scene's, at its worst row. Without a run's `verdicts`, they are held against the stored
/// results, which leaves out those that need another run.
std::vector<PageExpectation> page_expectations(const Subject& subject, const std::vector<Verdict>& verdicts);

}  // namespace afdfd
