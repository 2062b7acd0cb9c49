#include "input/decimal_marks.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"

namespace afdfd {
namespace {

/// The point or comma of a number.
std::optional<char> mark_in(const std::string& cell) {
  const std::size_t at = cell.find_first_of(".,");
  return at != std::string::npos && cell_number(cell) ? std::optional(cell[at]) : std::nullopt;
}

bool may_part_thousands(const std::string& cell) {
  const std::size_t at = cell.find_first_of(".,");
  return at >= 1 && at <= 3 && cell.size() == at + 4 && cell[0] != '0' &&
         std::count_if(cell.begin(), cell.end(), is_digit) + 1 == std::ssize(cell);
}

}  // namespace

void refuse_mixed_marks(const std::vector<TextLine>& rows) {
  const std::string* first = nullptr;
  std::optional<char> usual;
  for (const TextLine& row : rows) {
    for (const std::string& cell : row.cells) {
      const std::optional<char> mark = mark_in(cell);
      if (!mark || mark == usual) continue;
      if (first != nullptr) {
        throw InputError(row.where, fmt::format("'{}' and '{}' have different decimal marks; use one kind, "
                                                "and put nothing between the thousands",
                                                *first, cell));
      }
      first = &cell;
      usual = mark;
    }
  }
}

void refuse_marks_of_thousands(const std::vector<TextLine>& rows, std::size_t column) {
  const TextLine* marked = nullptr;
  bool has_hundreds = false;
  for (const TextLine& row : rows) {
    const auto is_decimal = [](const std::string& cell) {
      return mark_in(cell) && !may_part_thousands(cell);
    };
    if (std::any_of(row.cells.begin(), row.cells.end(), is_decimal)) return;
    if (column >= row.cells.size()) continue;
    const std::string& cell = row.cells[column];
    if (marked == nullptr && mark_in(cell)) marked = &row;
    has_hundreds = has_hundreds || (cell.size() == 3 && std::all_of(cell.begin(), cell.end(), is_digit));
  }
  if (marked == nullptr || !has_hundreds) return;
  std::string whole = marked->cells[column];
  std::erase_if(whole, [](char c) { return !is_digit(c); });
  throw InputError(marked->where,
                   fmt::format("the mark in '{0}' may part the thousands or the decimals; write {1} or {0}0",
                               marked->cells[column], whole));
}

}  // namespace afdfd
