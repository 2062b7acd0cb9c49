#pragma once

#include "grid/filling.hpp"
#include "grid/media.hpp"

namespace afdfd {

/// A scene's shapes on the grid. They are measured once, for all frequencies.
class SampledGeometry {
 public:
  SampledGeometry(const Scene& scene, const YeeGrid& grid, Warnings& warnings);

  /// The result refers to this object.
  Media media_at(double frequency) const;

  /// For each material with a clamp, the number of cells in the range where it changes a tensor.
  std::map<std::string, Index> clamped_cells() const;

 private:
  class Sampler;

  const Filling& filling(const Staggering& place) const;

  const YeeGrid& grid_;
  std::vector<Body> bodies_;
  Conductors conductors_;
  std::map<Staggering, std::optional<Filling>> fillings_;
};

}  // namespace afdfd
