#pragma once

#include <optional>

#include "afdfd/model/material.hpp"

namespace afdfd {

/// An element of a tensor that is not what a mirror makes of it.
struct MirrorMismatch {
  /// As a scene names it, such as "epsilon" or "mu_terms".
  const char* key = "";
  Axis row = 0;
  Axis column = 0;
};

/// Compares the tensors at a point with those at its image, in a plane across this axis. Dispersion is
/// compared term by term, and so at every frequency.
std::optional<MirrorMismatch> find_mismatch(const Properties& here, const Properties& image, Axis axis);

}  // namespace afdfd
