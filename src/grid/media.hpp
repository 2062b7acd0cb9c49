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
  Media(const Geometry& geometry, double frequency) : Media(geometry, frequency, frequency) {}
  Media(const Geometry& geometry, double frequency, double material_frequency)
      : grid(geometry.grid),
        bodies(geometry.bodies),
        conductors(geometry.conductors),
        metals(geometry.metals),
        frequency(frequency),
        material_frequency(material_frequency) {}
  /// The same materials on another grid.
  Media(const Media& other, const YeeGrid& grid, const Conductors& conductors)
      : grid(grid),
        bodies(other.bodies),
        conductors(conductors),
        metals(other.metals),
        frequency(other.frequency),
        material_frequency(other.material_frequency) {}
  Media(const Media&) = default;
  virtual ~Media() = default;

  /// ε in a cell, or μ in the cell of the dual grid around a node.
  virtual CellTensor cell(Field field, const GridPoint& point) const = 0;
  /// Null for an edge that is averaged as usual. Beyond a mirror plane it is the edge of the image.
  virtual const FittedEdge* fitted_edge(const Sample& sample) const {
    return metals.find(sample.field, grid.index(sample));
  }
  Lattice lattice(Field field) const { return field == kElectric ? grid.cells() : grid.nodes(); }

  /// The medium in and around a cell, if that is one medium and no conductor touches it.
  std::optional<Medium> plain_medium(const GridPoint& point) const;
  /// The same for all the cells with one index along an axis.
  std::optional<Medium> plain_layer(Axis normal, int index) const;

  const YeeGrid& grid;
  const std::vector<Body>& bodies;
  const Conductors& conductors;
  /// On the grid that is solved.
  const CurvedMetals& metals;
  const double frequency;
  /// That at which the materials are taken. The time step makes it differ a little.
  const double material_frequency;
};

}  // namespace afdfd
