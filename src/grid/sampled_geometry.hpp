#pragma once

#include "grid/filling.hpp"
#include "grid/sampled_media.hpp"

namespace afdfd {

/// A scene's shapes in every control volume. They are measured once, for all frequencies.
class SampledGeometry : public Geometry {
 public:
  SampledGeometry(const Scene& scene, const YeeGrid& grid, Warnings& warnings);

  /// The result refers to this object.
  SampledMedia media_at(double frequency) const;

 private:
  class Sampler;

  const Filling& filling(const Staggering& place) const;

  std::map<Staggering, std::optional<Filling>> fillings_;
};

}  // namespace afdfd
