#pragma once

#include "input/text_table.hpp"

// A point or a comma may part the thousands, and reading it as a decimal mark would go unnoticed. Both of
// these throw InputError.

namespace afdfd {

/// For rows that have both kinds.
void refuse_mixed_marks(const std::vector<TextLine>& rows);

/// For a column that has both "950" and "1,050", where no other cell shows what the mark is.
void refuse_marks_of_thousands(const std::vector<TextLine>& rows, std::size_t column);

}  // namespace afdfd
