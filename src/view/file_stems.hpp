#pragma once

#include "afdfd/model/sweep.hpp"

// Parts of file names that are safe in any file system, shell and XML. Those of one list differ from each
// other, even where case does not count.

namespace afdfd {

/// One for each name, of letters, digits and underscores.
std::vector<std::string> stems_for_names(const std::vector<std::string>& names);

/// One for each point, as in "depth=0.5,angle=30". Empty for a scene with no sweep.
std::vector<std::string> stems_for_points(const Sweep& sweep);

}  // namespace afdfd
