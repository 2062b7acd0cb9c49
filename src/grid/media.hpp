#pragma once

#include "grid/conductors.hpp"
#include "grid/filling.hpp"

namespace afdfd {

/// One tensor for each control volume of a lattice. Volumes filled by the same material share theirs.
struct TensorField {
  static constexpr int kInConductor = -1;

  Lattice lattice;
  std::vector<int> entry;
  std::vector<Tensor> palette;
  /// For each control volume, whether it holds more than one tensor.
  std::vector<bool> averaged;

  bool is_averaged(const GridPoint& point) const { return averaged[lattice.index(point)]; }
  /// Null inside a conductor.
  const Tensor* at(const GridPoint& point) const {
    const int n = entry[lattice.index(point)];
    return n == kInConductor ? nullptr : &palette[n];
  }
};

/// A scene's materials on the grid at one frequency.
struct Media {
  const YeeGrid& grid;
  const Conductors& conductors;
  double frequency;
  /// ε for each cell, and μ for the cell of the dual grid around each node.
  std::array<TensorField, 2> tensors;

  /// The medium in and around a cell, if that is one medium and no conductor touches it.
  std::optional<Medium> plain_medium(const GridPoint& cell) const;
  /// The same for all the cells with one index along an axis.
  std::optional<Medium> plain_layer(Axis normal, int index) const;
};

/// A scene's shapes on the grid.
class SampledGeometry {
 public:
  SampledGeometry(const Scene& scene, const YeeGrid& grid, Warnings& warnings);

  /// The result refers to this object.
  Media media_at(double frequency) const;

 private:
  TensorField sample(Field field, double frequency) const;

  const YeeGrid& grid_;
  std::vector<Body> bodies_;
  std::array<Filling, 2> fillings_;
  Conductors conductors_;
};

}  // namespace afdfd
