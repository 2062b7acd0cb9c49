#pragma once

#include "view/touchstone_matrix.hpp"

namespace afdfd {

/// A file of Touchstone 1, which all readers know, with comments that say what its ports are.
std::string touchstone_text(const Scene& scene, const Ports& ports, const std::vector<PortMatrix>& matrices);

}  // namespace afdfd
