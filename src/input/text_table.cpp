#include "input/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <sstream>

#include "core/text.hpp"

namespace afdfd {
namespace {

using Respelling = std::pair<std::string_view, std::string_view>;

std::string respelt(std::string text, std::initializer_list<Respelling> changes) {
  for (const auto& [from, to] : changes) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
      text.replace(at, from.size(), to);
  }
  return text;
}

std::string unpadded(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

std::vector<TextLine> lines_of(const std::string& text, const std::string& file) {
  std::istringstream stream(respelt(text, {{"\r\r\n", "\n"},
                                           {"\r\n", "\n"},
                                           {"\r", "\n"},
                                           {"\u00a0", " "},
                                           {"\u202f", " "},
                                           {"\u2212", "-"},
                                           {"\u200b", ""},
                                           {"\ufeff", ""},
                                           {"\x1a", ""}}));
  std::vector<TextLine> lines;
  int number = 0;
  for (std::string line; std::getline(stream, line);) {
    ++number;
    const std::size_t first = line.find_first_not_of(" \t,;|\"");
    if (first == std::string::npos) continue;
    const std::size_t content = line.find_first_not_of("#%!/", first);
    const bool is_comment = content != first;
    line = is_comment ? line.substr(std::min(content, line.size())) : line.substr(0, line.find(" #"));
    const Location where{file, number, 1};
    lines.push_back({where, line, {}, is_comment});
  }
  return lines;
}

/// How many more of the cells are numbers than are words, or nothing for a line that is no row of numbers.
std::optional<int> surplus_of_numbers(const std::vector<std::string>& cells) {
  int numbers = 0;
  int words = 0;
  for (const std::string& cell : cells) {
    if (!is_blank_cell(cell)) ++(cell_number(cell) ? numbers : words);
  }
  if (numbers < words || (numbers < 2 && (cells.empty() || !cell_number(cells[0])))) return std::nullopt;
  return numbers < 2 ? 0 : numbers - words;
}

char best_separator(const std::vector<TextLine>& lines) {
  char best = ',';
  int most = 0;
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    int score = 0;
    for (const TextLine& line : lines) {
      if (!line.is_comment) score += surplus_of_numbers(split_cells(line.text, separator)).value_or(0);
    }
    if (score > most) best = separator;
    most = std::max(most, score);
  }
  return best;
}

/// One of the two would be a mark between thousands, and reading it as a decimal mark would go unnoticed.
void refuse_mixed_marks(const TextBlock& block) {
  const std::string* first = nullptr;
  for (const TextLine& row : block.rows) {
    for (const std::string& cell : row.cells) {
      if (cell.find_first_of(".,") == std::string::npos || !cell_number(cell)) continue;
      if (first == nullptr) first = &cell;
      if (cell[cell.find_first_of(".,")] == (*first)[first->find_first_of(".,")]) continue;
      throw InputError(row.where, fmt::format("'{}' and '{}' have different decimal marks; use one kind, and "
                                              "put nothing between the thousands",
                                              *first, cell));
    }
  }
}

}  // namespace

std::vector<TextBlock> split_into_blocks(const std::string& text, const std::string& file) {
  std::vector<TextLine> lines = lines_of(text, file);
  const char separator = best_separator(lines);
  std::vector<TextBlock> blocks(1);
  for (TextLine& line : lines) {
    line.cells = split_cells(line.text, separator);
    const bool is_row = !line.is_comment && surplus_of_numbers(line.cells);
    if (!is_row && !blocks.back().rows.empty()) blocks.emplace_back();
    (is_row ? blocks.back().rows : blocks.back().captions).push_back(std::move(line));
  }
  if (blocks.back().rows.empty()) blocks.pop_back();
  for (const TextBlock& block : blocks) refuse_mixed_marks(block);
  return blocks;
}

std::vector<std::string> split_cells(const std::string& line, char separator) {
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (std::size_t n = 0; n < line.size(); ++n) {
    std::string& cell = cells.back();
    if (line[n] == '"' && is_quoted && line[n + 1] == '"') {
      cell += line[++n];
    } else if (line[n] == '"' && (is_quoted || unpadded(cell).empty())) {
      is_quoted = !is_quoted;
    } else if (!is_quoted && (line[n] == separator || (separator == ' ' && line[n] == '\t'))) {
      cells.emplace_back();
    } else {
      cell += line[n];
    }
  }
  std::transform(cells.begin(), cells.end(), cells.begin(), unpadded);
  if (separator == ' ') std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<double> cell_number(std::string cell) {
  if (cell.starts_with('+')) cell.erase(0, 1);
  if (cell.ends_with(',')) return std::nullopt;
  std::replace(cell.begin(), cell.end(), ',', '.');
  std::replace(cell.begin(), cell.end(), 'D', 'E');  // Fortran's exponent
  double value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
  if (error != std::errc{} || end != cell.data() + cell.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

bool is_blank_cell(const std::string& cell) {
  if (!cell.empty() && is_digit(cell.back())) return false;
  constexpr std::array kMarks{"", "-", "nan", "na", "n/a", "#n/a", "null"};
  return std::find(kMarks.begin(), kMarks.end(), plain_word(cell)) != kMarks.end();
}

std::string plain_word(std::string text) {
  text = lower_case(std::move(text));
  std::erase_if(text, [](char c) { return std::string_view(" \t._^{}$\\").find(c) != std::string::npos; });
  return respelt(text,
                 {{"λ", "lambda"}, {"Λ", "lambda"}, {"ε", "eps"},    {"ϵ", "eps"},    {"epsilon", "eps"},
                  {"κ", "kappa"},  {"ν", "nu"},     {"δ", "delta"},  {"\u00b5", "u"}, {"\u03bc", "u"},
                  {"\u039c", "u"}, {"\u00c5", "a"}, {"\u212b", "a"}, {"′", "'"},      {"’", "'"},
                  {"″", "''"},     {"”", "''"},     {"\"", "''"},    {"₁", "1"},      {"₂", "2"},
                  {"⁻", "-"},      {"¹", "1"}});
}

}  // namespace afdfd
