#pragma once

#include <string>

namespace afdfd {

std::string help_text();

/// In roff, with the man macros.
std::string man_page();

}  // namespace afdfd
