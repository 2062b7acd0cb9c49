#include "view/value_tables.hpp"

#include <algorithm>

#include "output/columns.hpp"
#include "view/control_role.hpp"
#include "view/labels.hpp"
#include "view/row_knobs.hpp"
#include "view/topics.hpp"

namespace afdfd {
namespace {

constexpr double kMostTableColumns = 6;
constexpr std::size_t kMostLinesOfMonitor = 40;
constexpr std::size_t kMostTableLines = 1000;

/// Appends their headings.
std::vector<StoredRow> table_columns(const RowKnobs& rows, const Sweep& sweep,
                                     std::vector<std::string>& heading) {
  std::vector<StoredRow> columns;
  if (count_turns(rows.knobs()) > kMostTableColumns) return columns;
  for (Turns& turns : all_turns(rows.knobs())) {
    std::optional<StoredRow> row = rows.row(turns);
    if (!row) continue;
    columns.push_back(std::move(*row));
    std::string& text = heading.emplace_back();
    for (std::size_t n = 0; n < turns.options.size(); ++n) {
      const Control& control = rows.knobs()[n].control;
      const ControlRole role = role_of(control, n, sweep);
      const bool is_plain = role == ControlRole::point || role == ControlRole::frequency;
      text += (n > 0 ? ", " : "") + (is_plain ? "" : control.name + " ") + turns.options[n];
    }
  }
  return columns;
}

/// After a convergence study, the extrapolated value with its error.
std::string cell_text(const StoredFile& file, const Series& series, const StoredRow& row, Complex value) {
  const Variable& variable = *series.variable;
  const auto read_from = [&](const std::string& tree) {
    Variable twin = variable;
    twin.path.replace(1, std::string_view("monitors").size(), tree);
    return file.read(twin, row.point, row.block()).front();
  };
  if (std::isnan(value.real()) || (value == 0.0 && series.lacks_frequency)) return "none";
  if (!file.number("grids")) return quantity_text(value, variable.unit);
  return quantity_text(read_from("extrapolated"), variable.unit) + " ± " +
         number_text(std::abs(read_from("error")), 2);
}

/// Empty for a part of a result that is zero in each, as an order is where it does not propagate.
std::vector<std::string> table_cells(const StoredFile& file, const Series& series,
                                     const std::vector<StoredRow>& columns) {
  std::vector<std::string> cells;
  bool has_value = series.name.find('.') == std::string::npos;
  for (StoredRow row : columns) {
    row.indices.insert(row.indices.end(), series.element.begin(), series.element.end());
    row.axes.resize(row.indices.size());
    const Complex value = file.read(*series.variable, row.point, row.block()).front();
    cells.push_back(cell_text(file, series, row, value));
    has_value = has_value || std::abs(value) > 0;
  }
  return has_value ? cells : std::vector<std::string>{};
}

}  // namespace

std::vector<PageTable> value_tables(const Subject& subject) {
  std::vector<PageTable> tables;
  std::size_t total = 0;
  for (const std::string& monitor : subject.monitors()) {
    std::vector<Series> all;
    for (const Topic& topic : topics_of(*subject.file, monitor))
      all.insert(all.end(), topic.series.begin(), topic.series.end());
    if (all.empty() || total > kMostTableLines) continue;
    const RowKnobs rows(*subject.file, *all.front().variable, all.front().lacks_frequency ? 1 : 2,
                        subject.selection, subject.notation);
    std::vector<std::string> heading{"result"};
    const std::vector<StoredRow> columns = table_columns(rows, subject.sweep(), heading);
    std::size_t lines = 0;
    for (const Series& series : all) {
      std::vector<std::string> cells = table_cells(*subject.file, series, columns);
      if (cells.empty()) continue;
      if (tables.empty() || tables.back().front() != heading) tables.push_back({heading});
      if (++lines > kMostLinesOfMonitor) {
        tables.back().push_back({"The rest of " + monitor + " is left out."});
        break;
      }
      cells.insert(cells.begin(), monitor + "." + series.name);
      tables.back().push_back(std::move(cells));
    }
    total += lines;
  }
  return tables;
}

}  // namespace afdfd
