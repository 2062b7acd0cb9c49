#pragma once

#include "input/spectral_data.hpp"
#include "input/text_table.hpp"

namespace afdfd {

/// What a column of a material's table holds.
struct TableColumn {
  enum class Role { unknown, wavelength, frequency, n, k, epsilon_real, epsilon_loss, loss_tangent };

  std::string title;
  Role role = Role::unknown;
  /// -1 if the title begins with a minus, as in "-eps2".
  double sign = 1;
  std::optional<SpectralUnit> unit{};
  /// Of the title in the file, or 0 if it is not from there.
  int line = 0;

  /// From a title such as "Wavelength (nm)", "freq_GHz" or "ε″".
  static TableColumn titled(const std::string& title);
  bool is_position() const { return role == Role::wavelength || role == Role::frequency; }
};

/// The columns that a block's captions name, or none if they hold no header that suits the rows.
std::vector<TableColumn> header_of(const TextBlock& block, std::size_t width);

/// For a block without such a header. Throws InputError if a caption looks like one all the same.
void refuse_misfit_header(const TextBlock& block, std::size_t width);

}  // namespace afdfd
