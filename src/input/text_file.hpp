#pragma once

#include <filesystem>
#include <string>

#include "afdfd/core/error.hpp"

namespace afdfd {

/// A file's text as UTF-8, with no byte-order mark and with lines that end in LF or CRLF. It may be stored as
/// UTF-8, UTF-16, UTF-32 or Windows-1252.
std::string read_text_file(const std::filesystem::path& path);
std::string read_text(std::istream& file, const Location& where);

/// Turns each CR that stands alone into LF. CRLF stays, since a stored run knows its scene by the exact text.
void mend_line_ends(std::string& text);

}  // namespace afdfd
