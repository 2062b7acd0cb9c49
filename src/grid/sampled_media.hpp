#pragma once

#include "grid/media.hpp"

namespace afdfd {

/// One tensor for each control volume of a lattice. Volumes filled by the same material share theirs.
struct TensorField {
  static constexpr int kInConductor = -1;

  Lattice lattice;
  std::vector<int> entry;
  std::vector<Tensor> palette;
  /// For each control volume, whether it holds more than one tensor.
  std::vector<bool> averaged;

  /// Null inside a conductor.
  const Tensor* at(const GridPoint& point) const {
    const int n = entry[lattice.index(point)];
    return n == kInConductor ? nullptr : &palette[n];
  }
  bool is_averaged(const GridPoint& point) const { return averaged[lattice.index(point)]; }
};

/// The tensor averaged over one sample's own control volume.
struct OwnAverage {
  Index sample = 0;
  Tensor tensor;
};

/// ε or μ over the grid.
struct SampledTensor {
  TensorField cells;
  /// Beside surfaces these take the place of the cells' mean.
  std::map<Staggering, std::vector<OwnAverage>> at_surfaces;
  /// What the couplings of the edges beside curved metals are multiplied by. Empty if those have none.
  std::map<Index, double> couplings;
};

/// Media whose tensors are all worked out and stored.
struct SampledMedia final : Media {
  SampledMedia(const Geometry& geometry, double frequency, const std::vector<bool>& on_wall)
      : Media(geometry, frequency), on_wall(on_wall) {}

  CellTensor cell(Field field, const GridPoint& point) const override {
    return {tensors[field]->cells.at(point), tensors[field]->cells.is_averaged(point)};
  }

  /// Whether element (i, j) of ε or μ differs from zero anywhere.
  bool has_element(Field field, Axis i, Axis j) const;
  /// Element (i, j) of ε or μ where components i and j of its field meet, on the lattice
  /// `staggering(field, i, j)`. Empty if the element is zero everywhere.
  std::vector<Complex> placed_element(Field field, Axis i, Axis j) const;

  /// One that does not depend on the frequency is shared by all.
  std::array<std::shared_ptr<const SampledTensor>, 2> tensors;
  /// For each edge, whether an end of the grid shorts it.
  const std::vector<bool>& on_wall;
};

/// The control volumes of one lattice that overlap each control volume of another.
class Adjoining {
 public:
  Adjoining(const YeeGrid& grid, const Lattice& samples, const Staggering& cells);

  /// Calls `visit(cell, weight)`. The weights add up to 1.
  template <class Visit>
  void for_each(const GridPoint& sample, Visit&& visit) const {
    for_each_tap(shares_[0][sample[0]], shares_[1][sample[1]], shares_[2][sample[2]], visit);
  }

 private:
  struct Share {
    int index;
    double weight;
  };

  /// One or two, with no allocation.
  struct Shares {
    std::array<Share, 2> items;
    int count;

    const Share* begin() const { return items.data(); }
    const Share* end() const { return items.data() + count; }
  };

  std::array<std::vector<Shares>, 3> shares_;
};

}  // namespace afdfd
