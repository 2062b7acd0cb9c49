#include "input/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <sstream>
#include <utility>

#include "core/text.hpp"
#include "input/data_limits.hpp"

namespace afdfd {
namespace {

using Respelling = std::pair<std::string_view, std::string_view>;

std::string respelt(std::string text, std::initializer_list<Respelling> changes) {
  for (const auto& [from, to] : changes) {
    std::size_t at = text.find(from);
    if (at == std::string::npos) continue;
    std::string changed;
    std::size_t done = 0;
    for (; at != std::string::npos; at = text.find(from, done)) {
      changed.append(text, done, at - done).append(to);
      done = at + from.size();
    }
    text = std::move(changed.append(text, done));
  }
  return text;
}

std::string unpadded(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

/// What a spreadsheet puts in a cell whose formula failed. It is no comment, though it looks like one.
bool starts_with_failed_cell(std::string_view text) {
  constexpr std::array kFailures{"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"};
  return std::any_of(kFailures.begin(), kFailures.end(),
                     [&](const char* mark) { return text.starts_with(mark); });
}

std::size_t start_of_remark(std::string_view line) {
  std::size_t at = line.find(" #");
  while (at != std::string::npos && starts_with_failed_cell(line.substr(at + 1)))
    at = line.find(" #", at + 1);
  return at;
}

std::vector<TextLine> lines_of(const std::string& text, const std::string& file) {
  std::istringstream stream(plain_table_text(text, file));
  std::vector<TextLine> lines;
  int number = 0;
  for (std::string line; std::getline(stream, line);) {
    ++number;
    const std::size_t first = line.find_first_not_of(" \t,;|\"");
    if (first == std::string::npos) continue;
    const std::size_t content = line.find_first_not_of("#%!/", first);
    const bool is_failed_row = starts_with_failed_cell(std::string_view(line).substr(first)) &&
                               line.find_first_of("123456789") != std::string::npos;
    const bool is_comment = content != first && !is_failed_row;
    line = is_comment ? line.substr(std::min(content, line.size())) : line.substr(0, start_of_remark(line));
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

void check_lines(const std::string& text, const std::string& file) {
  std::size_t start = 0;
  for (int number = 1; start < text.size(); ++number) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    if (std::cmp_greater(number, kMostTableLines))
      throw InputError({file}, fmt::format("this table has over {} lines; thin it out", kMostTableLines));
    if (end - start > kLongestTableLine) {
      throw InputError(
          {file, number, 1},
          fmt::format("this line has over {} characters; give each wavelength or frequency a row",
                      kLongestTableLine));
    }
    start = end + 1;
  }
}

}  // namespace

std::string plain_table_text(const std::string& text, const std::string& file) {
  check_lines(text, file);
  return respelt(text, {{"\r\n", "\n"},
                        {"\u00a0", " "},
                        {"\u202f", " "},
                        {"\u2212", "-"},
                        {"\u2013", "-"},
                        {"\uff08", "("},
                        {"\uff09", ")"},
                        {"\u200b", ""},
                        {"\ufeff", ""},
                        {"\x1a", ""}});
}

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
  return blocks;
}

std::vector<std::string> split_cells(const std::string& line, char separator) {
  std::vector<std::string> cells(1);
  bool is_quoted = false;
  for (std::size_t n = 0; n < line.size(); ++n) {
    std::string& cell = cells.back();
    if (line[n] == '"' && is_quoted && line[n + 1] == '"') {
      cell += line[++n];
    } else if (line[n] == '"' && (is_quoted || cell.find_last_not_of(" \t") == std::string::npos)) {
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
  if (cell.starts_with('+') && !cell.starts_with("+-")) cell.erase(0, 1);
  if (cell.ends_with(',')) return std::nullopt;
  std::replace(cell.begin(), cell.end(), ',', '.');
  std::replace_if(
      cell.begin(), cell.end(), [](char c) { return c == 'D' || c == 'd'; }, 'e');  // as in Fortran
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
  const bool is_ascii = std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; });
  if (!is_ascii)
    text = respelt(text, {{"λ", "lambda"}, {"Λ", "lambda"}, {"ε", "eps"},    {"ϵ", "eps"},    {"κ", "kappa"},
                          {"ν", "nu"},     {"δ", "delta"},  {"\u00b5", "u"}, {"\u03bc", "u"}, {"\u039c", "u"},
                          {"\u00c5", "a"}, {"\u212b", "a"}, {"′", "'"},      {"’", "'"},      {"″", "''"},
                          {"”", "''"},     {"₁", "1"},      {"₂", "2"},      {"⁻", "-"},      {"¹", "1"}});
  return respelt(std::move(text), {{"epsilon", "eps"}, {"\"", "''"}});
}

}  // namespace afdfd
