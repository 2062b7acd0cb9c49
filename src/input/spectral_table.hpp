#pragma once

#include "input/table_header.hpp"

namespace afdfd {

/// What the scene says of a table, where the table itself does not.
struct TableHints {
  /// The entry that names the file.
  Location where;
  /// Of columns without a header.
  bool holds_index = true;
  std::optional<SpectralUnit> unit;
  /// These take the place of the header's titles.
  std::vector<TableColumn> columns;
};

/// Columns of wavelength or frequency, with n and k or with ε′ and ε″. Throws InputError.
SpectralData read_spectral_table(const std::string& text, const std::string& file, const TableHints& hints);

}  // namespace afdfd
