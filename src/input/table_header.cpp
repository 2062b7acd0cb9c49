#include "input/table_header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace afdfd {
namespace {

using Role = TableColumn::Role;

/// Of a title, where spaces part the cells.
constexpr std::size_t kMostTitleWords = 3;

Role role_named(const std::string& name) {
  constexpr auto kNames = std::to_array<std::pair<Role, std::string_view>>(
      {{Role::wavelength, " wl wavelength wavelengths vacuumwavelength lambda lambda0 lam wave wvl "},
       {Role::frequency, " f freq frequency nu e energy photonenergy wavenumber "},
       {Role::n, " n index refractiveindex indexofrefraction n' ren nre nreal realn "},
       {Role::k, " k kappa extinction extinctioncoefficient n'' imn nim nimag imagn "},
       {Role::epsilon_real,
        " eps epsr eps' epsr' eps1 e' e1 reeps epsre epsreal realeps epsprime permittivity dk "},
       {Role::epsilon_loss, " eps'' epsr'' eps2 e'' e2 imeps epsim epsi epsimag imageps epsdoubleprime "},
       {Role::loss_tangent, " losstangent tandelta tand df "}});
  std::string word = plain_word(name);
  std::erase_if(word, [](char c) { return std::string_view("()[]<>,:-").find(c) != std::string::npos; });
  for (const auto& [role, names] : kNames) {
    if (names.find(" " + word + " ") != std::string::npos) return role;
  }
  return Role::unknown;
}

std::optional<SpectralUnit> bracketed_unit(std::string text) {
  std::erase_if(text, [](char c) { return std::string_view("()[],").find(c) != std::string::npos; });
  if (const auto unit = find_spectral_unit(text)) return unit;
  const std::string word = plain_word(text);
  return word.starts_with('/')    ? find_spectral_unit(word.substr(1))
         : word.starts_with("in") ? find_spectral_unit(word.substr(2))
                                  : std::nullopt;
}

/// Between spaces, the words of one title come apart: "Wavelength", "(nm)", "Refractive", "index".
std::vector<std::string> rejoined(const std::vector<std::string>& words) {
  std::vector<std::string> titles;
  for (std::size_t first = 0; first < words.size();) {
    std::string title = words[first];
    std::string longer = title;
    std::size_t end = first + 1;
    for (std::size_t n = end; n < std::min(words.size(), first + kMostTitleWords); ++n) {
      longer += " " + words[n];
      const TableColumn column = TableColumn::titled(longer);
      if (role_named(longer) == Role::unknown && !(column.is_position() && column.unit)) continue;
      title = longer;
      end = n + 1;
    }
    titles.push_back(title);
    first = end;
  }
  return titles;
}

/// Those ways to part a line that give so many titles, beginning with that of the rows.
std::vector<std::vector<std::string>> ways_to_part(const TextLine& line, std::size_t width) {
  std::vector<std::vector<std::string>> ways{line.cells};
  for (const char separator : {'\t', ';', ','}) ways.push_back(split_cells(line.text, separator));
  if (const auto words = split_cells(line.text, ' '); words.size() <= kMostTitleWords * width)
    ways.push_back(rejoined(words));
  ways.push_back(line.cells);
  std::erase(ways.back(), "");
  std::erase_if(ways, [&](const auto& titles) { return titles.size() != width; });
  return ways;
}

std::vector<TableColumn> columns_titled(const std::vector<std::string>& titles) {
  std::vector<TableColumn> columns(titles.size());
  std::transform(titles.begin(), titles.end(), columns.begin(), TableColumn::titled);
  if (std::any_of(columns.begin(), columns.end(), std::mem_fn(&TableColumn::is_position))) return columns;
  // In any language, a length or a frequency is what the rest depend on.
  const auto with_unit =
      std::find_if(columns.begin(), columns.end(), [](const TableColumn& column) { return column.unit; });
  if (with_unit != columns.end())
    with_unit->role = with_unit->unit->is_wavelength ? Role::wavelength : Role::frequency;
  return columns;
}

std::ptrdiff_t count_known(const std::vector<TableColumn>& columns) {
  return std::count_if(columns.begin(), columns.end(),
                       [](const TableColumn& column) { return column.role != Role::unknown; });
}

bool looks_like_header(const TextLine& line) {
  return !line.is_comment && count_known(columns_titled(line.cells)) >= 2;
}

/// Some programs put the units in a row of their own.
void add_units(const TextLine& line, std::vector<TableColumn>& columns) {
  for (std::size_t n = 0; n < std::min(line.cells.size(), columns.size()); ++n) {
    TableColumn& column = columns[n];
    if (!column.is_position() || column.unit) continue;
    column.unit = bracketed_unit(line.cells[n]);
    if (column.unit) column.title += " " + line.cells[n];
  }
}

}  // namespace

TableColumn TableColumn::titled(const std::string& title) {
  TableColumn column{title, role_named(title), title.starts_with('-') ? -1.0 : 1.0};
  constexpr std::size_t kLongestTitle = 200;
  if (column.role != Role::unknown || title.size() > kLongestTitle) return column;
  for (std::size_t cut = 0; cut < title.size();
       cut = std::min(title.find_first_of(" _([,/", cut + 1), title.size())) {
    const std::string rest = title.substr(cut);
    const Role role = role_named(title.substr(0, cut));
    const bool takes_unit = role == Role::wavelength || role == Role::frequency;
    if (const auto unit = bracketed_unit(rest); unit && (takes_unit || role == Role::unknown))
      return {title, role, column.sign, unit};
    // As in "Refractive index, n" and "k (-)".
    if (role != Role::unknown && (role_named(rest) == role || rest == " (-)" || rest == " [-]"))
      column.role = role;
  }
  return column;
}

std::vector<TableColumn> header_of(const TextBlock& block, std::size_t width) {
  std::vector<TableColumn> best;
  for (const TextLine& line : block.captions) {
    add_units(line, best);
    for (const std::vector<std::string>& titles : ways_to_part(line, width)) {
      std::vector<TableColumn> columns = columns_titled(titles);
      const auto known = count_known(columns);
      if (known == 0 || known < count_known(best)) continue;
      // Parted in another way than the rows, a header that is too wide may seem to fit, with one title left.
      if (known == 1 && looks_like_header(line)) continue;
      for (TableColumn& column : columns) column.line = line.where.line;
      best = std::move(columns);
    }
  }
  return best;
}

void refuse_misfit_header(const TextBlock& block, std::size_t width) {
  for (const TextLine& line : block.captions) {
    if (!looks_like_header(line)) continue;
    throw InputError(
        line.where, fmt::format("this header has {} columns, and the rows below it have {}; give each column "
                                "a title, and write decimals with a point if commas part the columns",
                                line.cells.size(), width));
  }
}

}  // namespace afdfd
