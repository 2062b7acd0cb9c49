#pragma once

#include "figure/page.hpp"

namespace afdfd {

/// The JSON of a `Report` in page/report.d.ts. Bytes that are not UTF-8 become U+FFFD.
std::string page_json(const Page& page);

}  // namespace afdfd
