#pragma once

#include <string>
#include <vector>

namespace afdfd {

/// Checks the text of an STL file, and respells it for Assimp. That takes only lower case, may mistake a
/// solid's name for a keyword, reads the start of a bad number as if it were all, and counts no lines.
/// Returns the line of each facet, and leaves no text if there is no solid. Throws InputError.
std::vector<int> prepare_stl_text(std::string& text, const std::string& file);

}  // namespace afdfd
