#pragma once

#include "grid/geometry.hpp"

namespace afdfd {

struct CellTensor {
  /// Null inside a conductor.
  const Tensor* tensor = nullptr;
  /// Whether the control volume holds more than one tensor.
  bool is_average = false;
};

/// A scene's materials on the grid at one frequency.
class Media {
 public:
  Media(const Geometry& geometry, double frequency)
      : Media(geometry.grid, geometry.bodies, geometry.conductors, frequency) {}
  Media(const YeeGrid& grid, const std::vector<Body>& bodies, const Conductors& conductors, double frequency)
      : grid(grid), bodies(bodies), conductors(conductors), frequency(frequency) {}
  Media(const Media&) = default;
  virtual ~Media() = default;

  /// ε in a cell, or μ in the cell of the dual grid around a node.
  virtual CellTensor cell(Field field, const GridPoint& point) const = 0;
  Lattice lattice(Field field) const { return field == kElectric ? grid.cells() : grid.nodes(); }

  /// The medium in and around a cell, if that is one medium and no conductor touches it.
  std::optional<Medium> plain_medium(const GridPoint& point) const;
  /// The same for all the cells with one index along an axis.
  std::optional<Medium> plain_layer(Axis normal, int index) const;

  const YeeGrid& grid;
  const std::vector<Body>& bodies;
  const Conductors& conductors;
  const double frequency;
};

}  // namespace afdfd
