#pragma once

#include <string>

namespace afdfd {

/// For bash, zsh or fish. Throws InputError for another shell.
std::string completion_script(const std::string& shell);

}  // namespace afdfd
