#pragma once

#include <optional>
#include <string>
#include <vector>

#include "afdfd/core/error.hpp"

// Columns of numbers in text, as spreadsheets, instruments and people write them.

namespace afdfd {

struct TextLine {
  Location where;
  std::string text;
  std::vector<std::string> cells;
  bool is_comment = false;
};

/// Rows of numbers, and the lines of words just above them.
struct TextBlock {
  std::vector<TextLine> captions;
  std::vector<TextLine> rows;
};

/// With plain line ends, spaces and minus signs. Throws InputError if the lines are too many or too long.
std::string plain_table_text(const std::string& text, const std::string& file);

/// Cells are parted by commas, semicolons, tabs, bars or spaces: whichever yields the most numbers. Throws
/// InputError past a limit.
std::vector<TextBlock> split_into_blocks(const std::string& text, const std::string& file);

/// Without their quotes and padding. A space as the separator stands for any run of spaces and tabs.
std::vector<std::string> split_cells(const std::string& line, char separator);

/// A finite number, with a decimal point or comma.
std::optional<double> cell_number(std::string cell);

/// Whether a cell is empty, or says that it has no value.
bool is_blank_cell(const std::string& cell);

/// In lower-case ASCII, with Greek letters spelt out, and without spaces, dots, underscores and TeX's signs.
std::string plain_word(std::string text);

}  // namespace afdfd
