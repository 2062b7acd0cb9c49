#pragma once

#include "figure/page.hpp"
#include "view/subject.hpp"

namespace afdfd {

/// The numbers of the monitors that have only a few rows, with a column for each.
std::vector<PageTable> value_tables(const Subject& subject);

}  // namespace afdfd
