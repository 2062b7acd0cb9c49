#pragma once

#include "cli/command_line.hpp"

namespace afdfd {

/// If the command line asks a question such as --help or --example, prints the answer and returns true.
bool answer_question(const CommandLine& line);

}  // namespace afdfd
