#pragma once

#include <string>

namespace afdfd {

/// Whether standard error is a terminal that understands escape sequences.
bool is_capable_terminal();

/// Writes one printable line to standard error. On a terminal its "warning:" or "error:" is in colour, unless
/// NO_COLOR is set.
void print_message(const std::string& message);

}  // namespace afdfd
