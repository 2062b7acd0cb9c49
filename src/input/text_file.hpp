#pragma once

#include <filesystem>
#include <string>

#include "afdfd/core/error.hpp"

namespace afdfd {

/// A file's text as UTF-8 with no byte-order mark. It may be stored as UTF-8, UTF-16 or Windows-1252.
std::string read_text_file(const std::filesystem::path& path);
std::string read_text(std::istream& file, const Location& where);

}  // namespace afdfd
