#pragma once

#include "core/constants.hpp"
#include "view/row_knobs.hpp"
#include "view/stored_fields.hpp"
#include "view/subject.hpp"

namespace afdfd {

inline const char* component_unit(std::size_t component) { return component < 3 ? "V/m" : "A/m"; }
/// A factor that lets E and H be compared.
inline double component_impedance(std::size_t component) { return component < 3 ? 1 : kVacuumImpedance; }

/// A slice through a row of a monitor's fields. A coarse grid is interpolated to finer cells.
class FieldSlice {
 public:
  FieldSlice(const Subject& subject, const StoredFields& fields, const StoredRow& row, const Slice& slice,
             double most_cells);

  /// In the raster's order. A snapshot needs its frame.
  std::vector<std::complex<float>> read(const std::string& name, std::optional<std::size_t> frame = {}) const;
  /// See `robust_limit`.
  double limit_of(const std::vector<float>& values) const;

  const StoredFields& fields;
  const StoredRow& row;
  Raster raster;

 private:
  std::array<std::vector<double>, 3> positions_;
  std::size_t swamping_cells_ = 0;
};

/// Those that choose a row, one that names the monitor's place, some of a panel's own, and then the slices'.
class FieldKnobs {
 public:
  /// `array` is "Ex" or "Ex_t".
  FieldKnobs(const Subject& subject, std::string monitor, const std::string& array, std::size_t planes_each);

  /// False if the monitor's region is a point, or all the points that are selected have failed.
  bool has_fields() const { return first_.has_value(); }
  std::size_t first_own() const { return rows_.knobs().size() + 1; }
  /// Of the largest slice.
  double cells() const;
  Knobs with(const Knobs& own) const;

  using Draw = std::function<std::optional<FigureContent>(const FieldSlice&)>;
  std::optional<FigureContent> figure(Turns& turns, double most_cells, const Draw& draw) const;

 private:
  /// Along the axes on which the monitor is flat, as in "y = 0 µm".
  std::string place_of(const StoredFields& fields) const;
  SliceKnobs slices_of(const StoredFields& fields) const;

  const Subject& subject_;
  std::string monitor_;
  std::size_t planes_each_;
  RealVector focus_;
  RowKnobs rows_;
  std::optional<StoredFields> first_;
};

}  // namespace afdfd
