#pragma once

#include "afdfd/output/report.hpp"
#include "figure/page.hpp"
#include "view/subject.hpp"

namespace afdfd {

/// Without the run's warnings. Large arrays are reduced, so that the file stays under 20 MB.
Page report_page(const Subject& subject, const std::vector<Verdict>& verdicts);

}  // namespace afdfd
