#pragma once

#include "view/stored_file.hpp"

namespace afdfd {

inline constexpr std::array<const char*, 6> kComponentNames{"Ex", "Ey", "Ez", "Hx", "Hy", "Hz"};

/// The arrays of a `fields` monitor at one point of the sweep, brought from the Yee grid to its cells'
/// centres.
class StoredFields {
 public:
  StoredFields(const StoredFile& file, std::string monitor, Index point);

  static bool is_in(const StoredFile& file, const std::string& monitor);

  /// False at a point of the sweep that failed.
  bool exists() const;
  /// Of the cells, in the scene's length unit. On a flat axis there is one cell, whose two edges coincide.
  const std::vector<double>& edges(Axis axis) const { return edges_[axis]; }
  std::size_t cells(Axis axis) const { return edges_[axis].size() - 1; }
  bool is_flat(Axis axis) const { return edges_[axis].front() == edges_[axis].back(); }
  std::array<Stride, 3> all_cells() const;

  /// An array's axes before x, y and z. They are (frequency, source) for Ex … Hz, with (row, column) after
  /// those for epsilon and mu, and (run, source, time or time_mid) for Ex_t … Hz_t.
  std::vector<Dimension> leading_axes(const std::string& name) const;
  /// In some cells, with z varying fastest. `leading` holds an index along each of those axes.
  std::vector<Complex> read(const std::string& name, const std::vector<std::size_t>& leading,
                            const std::array<Stride, 3>& cells) const;
  /// The same, interpolated to ascending positions along each axis.
  std::vector<Complex> read_at(const std::string& name, const std::vector<std::size_t>& leading,
                               const std::array<std::vector<double>, 3>& positions) const;

 private:
  const StoredFile& file_;
  std::string monitor_;
  Index point_;
  /// By array.
  std::map<std::string, std::vector<Dimension>> axes_;
  std::array<std::vector<double>, 3> edges_;
};

}  // namespace afdfd
