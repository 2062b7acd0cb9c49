#pragma once

#include <set>

#include "view/stored_file.hpp"

namespace afdfd {

/// What `--at` asks for: a source, a frequency or wavelength, a time or a run, swept parameters' values, and
/// planes.
class Selection {
 public:
  /// Throws InputError for a name that is none of those, or a value that does not suit it.
  Selection(const std::vector<Override>& wishes, const Sweep& sweep, const Notation& notation);

  /// The points of the sweep with the values nearest to those asked for. All, if none were.
  const std::vector<Index>& points() const { return points_; }
  /// The same along an axis such as `frequency`, `source`, `time` or `time_mid`. Empty if it lacks the
  /// source. Throws InputError for a value that is well beyond its ends.
  std::vector<std::size_t> along(const Dimension& axis) const;
  /// The first of those, or else the axis's size: one point of a sweep may lack what the others have.
  std::size_t first_along(const Dimension& axis) const;
  /// Whether a value was asked for along that axis, and of that swept parameter.
  bool names(const std::string& axis) const;
  bool fixes(const std::string& parameter) const { return parameters_.contains(parameter); }
  /// The positions of the planes normal to an axis that were asked for, in the scene's length unit.
  std::vector<double> planes(Axis normal) const;
  const std::vector<std::string>& sources() const { return sources_; }

 private:
  std::vector<Index> points_;
  std::vector<std::string> sources_;
  std::set<std::string> parameters_;
  /// In hertz, seconds or the scene's length unit.
  std::map<std::string, std::vector<double>> values_;
};

}  // namespace afdfd
