#pragma once

#include <fmt/core.h>

#include "afdfd/core/version.hpp"

namespace afdfd {

/// As in "format 2, and afdfd 0.1.0 reads format 1".
template <class Number>
std::string other_format_text(Number found, int latest) {
  return fmt::format("format {}, and afdfd {} reads {} {}", found, program_version(),
                     latest > 1 ? "formats up to" : "format", latest);
}

}  // namespace afdfd
