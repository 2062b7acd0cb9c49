#pragma once

#include <bitset>

#include "afdfd/model/scene.hpp"
#include "input/stored_array.hpp"

namespace afdfd {

/// Where a map's samples lie along one axis, in metres.
struct MapAxis {
  /// Ascending. Empty if the map is the same all along the axis.
  std::vector<double> positions;
  /// Of each sample, within the stored array.
  std::vector<std::size_t> offsets;
  /// It reaches beyond the samples if they stand for cells.
  Interval covered = kWholeAxis;
  /// Zero unless the domain is periodic here.
  double period = 0;
};

/// A scalar, three values, a tensor or a direction, sampled on a rectilinear grid.
struct DataMap {
  struct Component {
    std::shared_ptr<const StoredArray> array;
    std::size_t offset = 0;
  };

  std::string file;
  Location where;
  Notation notation;
  std::array<MapAxis, 3> axes;
  /// One, three, or nine by rows.
  std::vector<Component> components;
  bool takes_nearest = false;
  /// If so, the components are those of a director n or of a tensor Q, and the result is a unit vector.
  bool is_director = false;

  std::size_t value_count() const { return is_director ? 3 : components.size(); }
  std::bitset<3> varying_axes() const;
  /// As the file writes them. Throws InputError where there are no data.
  void append_values(const RealVector& position, std::vector<Complex>& values) const;
};

}  // namespace afdfd
