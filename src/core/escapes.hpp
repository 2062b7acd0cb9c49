#pragma once

#include <optional>
#include <string>
#include <string_view>

// Text from a scene, a data file, a result or the command line may hold any bytes. These are the rules that
// keep it text wherever it goes. Those for file names are in view/file_stems.hpp.

namespace afdfd {

/// One character of UTF-8, or else one byte that is part of none.
struct Character {
  std::string_view bytes;
  /// Empty for such a byte.
  std::optional<char32_t> code;

  /// Whether it is shown, and not obeyed as a control character or a change of writing direction is.
  bool is_printable() const;
};

/// Removes the first from a text that is not empty.
Character take_character(std::string_view& text);

/// One line for a terminal or a log. What is not printable is spelled as \n, \r, \t or \x1b.
std::string printable(std::string_view text);
/// Undoes that, for text that had no backslash of its own.
std::string from_printable(std::string_view text);
/// The most of its start that fits in so many bytes, with no character cut in two.
std::string_view cut_to(std::string_view text, std::size_t bytes);

/// For a C string that is declared to be UTF-8. A stray byte or a zero becomes U+FFFD.
std::string valid_utf8(std::string_view text);
/// The same document, with what is not printable in its strings as \u escapes. It must be on one line.
std::string printable_json(std::string_view json);
/// For an element, or an attribute in double quotes.
std::string xml_text(std::string_view text);
/// Quoted if need be. Text that a spreadsheet would run as a formula gets an apostrophe in front.
std::string csv_cell(std::string_view text);
/// One line of ASCII, with '?' for any other character.
std::string ascii_line(std::string_view text);

}  // namespace afdfd
