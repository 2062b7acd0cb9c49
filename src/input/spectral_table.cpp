#include "input/spectral_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "input/decimal_marks.hpp"

namespace afdfd {
namespace {

constexpr const char* kColumnsAdvice =
    "say what each column holds, as in 'columns: [wavelength, n, k]', with frequency, eps1, eps2, "
    "loss_tangent or skip as the other names";

/// Drops the empty cells that only line up the columns, and returns the number of columns.
std::size_t settle_width(TextBlock& block) {
  const auto filled = [](const TextLine& line) {
    return std::ssize(line.cells) - std::count(line.cells.begin(), line.cells.end(), "");
  };
  const auto count = filled(block.rows.front());
  const auto is_as_full = [&](const TextLine& line) { return filled(line) == count; };
  const bool is_padded = std::all_of(block.rows.begin(), block.rows.end(), is_as_full) &&
                         (block.captions.empty() || is_as_full(block.captions.back())) &&
                         block.rows.front().text.find('\t') != std::string::npos;
  std::size_t width = 0;
  for (TextLine& row : block.rows) {
    if (is_padded) std::erase(row.cells, "");
    width = std::max(width, row.cells.size());
  }
  return width;
}

/// A comment amid the rows may look like a header by one word, as "a" is a unit in "# a short pause".
bool is_mere_remark(const TextBlock& block, const std::vector<TableColumn>& header,
                    const std::vector<TableColumn>& earlier) {
  const auto is_comment = [](const TextLine& line) { return line.is_comment; };
  const auto is_known = [](const TableColumn& column) { return column.role != TableColumn::Role::unknown; };
  if (!std::all_of(block.captions.begin(), block.captions.end(), is_comment) ||
      std::count_if(header.begin(), header.end(), is_known) != 1)
    return false;
  const TableColumn& known = *std::find_if(header.begin(), header.end(), is_known);
  return std::none_of(earlier.begin(), earlier.end(), [&](const TableColumn& column) {
    return column.is_position() && column.role == known.role && column.unit == known.unit;
  });
}

class SpectralTable {
 public:
  using Role = TableColumn::Role;

  SpectralTable(const std::string& file, const TableHints& hints) : file_(file), hints_(hints) {}

  SpectralData read(const std::string& text) {
    std::vector<Section> sections = sections_of(split_into_blocks(text, file_));
    if (sections.empty())
      fail("has no rows of numbers; it should be a refractiveindex.info YAML file, or columns of text");
    for (Section& section : sections) {
      if (!hints_.columns.empty()) rename(section);
      if (section.columns.empty()) assume_columns(section);
      add_curves(section);
    }
    return assembled();
  }

 private:
  /// The rows under one header.
  struct Section {
    std::vector<TableColumn> columns;
    std::vector<TextLine> rows;
    std::size_t width = 0;
  };

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(hints_.where, fmt::format("'{}' {}", file_, cause));
  }

  /// As in "'k' in line 3".
  static std::string named(const TableColumn& column) {
    return fmt::format("'{}'{}", column.title,
                       column.line > 0 ? fmt::format(" in line {}", column.line) : "");
  }

  std::vector<Section> sections_of(std::vector<TextBlock> blocks) const {
    std::vector<Section> found;
    for (TextBlock& block : blocks) {
      const std::size_t width = settle_width(block);
      found.push_back({header_of(block, width), std::move(block.rows), width});
      if (found.back().columns.empty() && hints_.columns.size() != width) refuse_misfit_header(block, width);
    }
    // Numbers above the first header belong to the title.
    const auto has_header = [](const Section& section) { return !section.columns.empty(); };
    const auto first = std::find_if(found.begin(), found.end(), has_header);
    std::vector<Section> sections;
    for (std::size_t n = first == found.end() ? 0 : first - found.begin(); n < found.size(); ++n) {
      if (sections.empty() ||
          (has_header(found[n]) && !is_mere_remark(blocks[n], found[n].columns, sections.back().columns))) {
        sections.push_back(std::move(found[n]));
        continue;
      }
      for (const TextLine& line : blocks[n].captions) {
        if (line.is_comment) continue;
        throw InputError(line.where, fmt::format("'{}' is neither a row of numbers nor a header; correct it, "
                                                 "or begin it with '#'",
                                                 line.text));
      }
      Section& open = sections.back();
      open.rows.insert(open.rows.end(), found[n].rows.begin(), found[n].rows.end());
      open.width = std::max(open.width, found[n].width);
    }
    return sections;
  }

  void rename(Section& section) const {
    if (hints_.columns.size() != section.width)
      fail(fmt::format("has {} columns, and 'columns' names {}", section.width, hints_.columns.size()));
    std::vector<TableColumn> columns = hints_.columns;
    for (std::size_t n = 0; n < std::min(columns.size(), section.columns.size()); ++n) {
      const TableColumn& own = section.columns[n];
      if (columns[n].is_position() && !columns[n].unit && own.unit)
        columns[n] = {own.title, columns[n].role, columns[n].sign, own.unit, own.line};
    }
    section.columns = columns;
  }

  void assume_columns(Section& section) const {
    if (section.width > 3 || section.width < 2)
      fail(fmt::format("has {} columns and no header that is understood; {}", section.width, kColumnsAdvice));
    section.columns = {{"", !hints_.unit || hints_.unit->is_wavelength ? Role::wavelength : Role::frequency},
                       {"", hints_.holds_index ? Role::n : Role::epsilon_real},
                       {"", hints_.holds_index ? Role::k : Role::epsilon_loss}};
  }

  SpectralUnit unit_of(const TableColumn& column) const {
    const bool is_wavelength = column.role == Role::wavelength;
    const char* quantity = is_wavelength ? "wavelengths" : "frequencies";
    if (column.unit && hints_.unit && column.unit != hints_.unit)
      fail(fmt::format("has the column {}, which contradicts 'unit'; leave that key out", named(column)));
    if (const std::string doubt = doubt_of_prefix(column.title); !doubt.empty() && !hints_.unit)
      fail(fmt::format("has the column {}, and {}", named(column), doubt));
    std::optional<SpectralUnit> unit = column.unit ? column.unit : hints_.unit;
    if (!unit && plain_word(column.title) == "wl") unit = SpectralUnit{};  // refractiveindex.info's export
    if (!unit) {
      fail(fmt::format(
          "does not give the unit of its {}; add the key 'unit' beside 'file', as in 'unit: {}'",
          column.title.empty() ? "first column" : fmt::format("{}, under {}", quantity, named(column)),
          is_wavelength ? "nm" : "GHz"));
    }
    if (unit->is_wavelength != is_wavelength)
      fail(fmt::format("has {} in the column {}, and the unit does not suit them", quantity, named(column)));
    return *unit;
  }

  static std::optional<double> number_in(const TextLine& row, std::size_t column) {
    if (column >= row.cells.size() || is_blank_cell(row.cells[column])) return std::nullopt;
    if (const auto number = cell_number(row.cells[column])) return number;
    throw InputError(row.where, fmt::format("'{}' in column {} is not a number; write it plainly, without a "
                                            "unit or marks between the thousands",
                                            row.cells[column], column + 1));
  }

  /// A column depends on the nearest wavelengths or frequencies to its left, or else on the first.
  void add_curves(const Section& section) {
    const std::vector<TableColumn>& columns = section.columns;
    std::size_t position =
        std::find_if(columns.begin(), columns.end(), std::mem_fn(&TableColumn::is_position)) -
        columns.begin();
    if (position == columns.size())
      fail(fmt::format("has no column of wavelengths or frequencies; {}", kColumnsAdvice));
    for (const TextLine& row : section.rows) {
      if (row.cells.size() > columns.size())
        throw InputError(row.where, "this row has more cells than the header has titles");
    }
    refuse_mixed_marks(section.rows);
    for (std::size_t n = 0; n < columns.size(); ++n) {
      if (columns[n].is_position()) {
        position = n;
        refuse_marks_of_thousands(section.rows, n);
      } else if (columns[n].role != Role::unknown) {
        add_curve(section, position, n);
      } else if (hints_.columns.empty() && !columns[n].title.empty()) {
        unknown_ = named(columns[n]);
      }
    }
  }

  void add_curve(const Section& section, std::size_t position, std::size_t n) {
    const TableColumn& column = section.columns[n];
    std::vector<Reading> readings;
    for (const TextLine& row : section.rows) {
      const std::optional<double> value = number_in(row, n);
      if (!value) continue;
      const std::optional<double> at = number_in(row, position);
      if (!at) throw InputError(row.where, "this row has no wavelength or frequency");
      readings.push_back({*at, column.sign * *value, row.where});
    }
    if (readings.empty() && column.title.empty()) return;
    if (readings.empty())
      fail(fmt::format("has no values under {}; fill them in, or remove that column", named(column)));
    const DataCurve curve = DataCurve::through(std::move(readings), unit_of(section.columns[position]));
    if (!curves_.emplace(column.role, curve).second) {
      fail(fmt::format(
          "has '{}' twice{}; keep one material, or one axis of a crystal, to a file, or choose with "
          "'columns'",
          column.title, column.line > 0 ? fmt::format(", the second time in line {}", column.line) : ""));
    }
  }

  SpectralData assembled() const {
    using Form = SpectralData::Form;
    for (const auto& [form, real, loss] :
         {std::tuple{Form::n_and_k, Role::n, Role::k},
          {Form::epsilon, Role::epsilon_real, Role::epsilon_loss},
          {Form::epsilon_and_tangent, Role::epsilon_real, Role::loss_tangent}}) {
      if (curves_.contains(real) && curves_.contains(loss)) return {form, curves_.at(real), curves_.at(loss)};
    }
    // It might be the loss, under a name that is not known here.
    if (!unknown_.empty()) fail(fmt::format("has the unknown column {}; {}", unknown_, kColumnsAdvice));
    const bool has_index = curves_.contains(Role::n);
    if (curves_.size() != 1 || (!has_index && !curves_.contains(Role::epsilon_real)))
      fail(fmt::format("needs n with or without k, or eps1 with or without eps2; {}", kColumnsAdvice));
    return {has_index ? Form::n_and_k : Form::epsilon, curves_.begin()->second, std::nullopt};
  }

  const std::string& file_;
  const TableHints& hints_;
  std::map<Role, DataCurve> curves_;
  std::string unknown_;
};

}  // namespace

SpectralData read_spectral_table(const std::string& text, const std::string& file, const TableHints& hints) {
  return SpectralTable(file, hints).read(text);
}

}  // namespace afdfd
