#pragma once

#include <mutex>

#include "grid/filling.hpp"
#include "grid/sampled_media.hpp"

namespace afdfd {

/// Which bodies lie in the control volumes of every lattice.
class Fillings {
 public:
  explicit Fillings(const Geometry& geometry);

  /// Whether another geometry has the same shapes on the same grid, whatever its materials' values.
  bool suits(const Geometry& geometry) const;
  const Filling& at(const Staggering& place) const { return *fillings_.at(place); }

 private:
  /// What a filling depends on, of one body.
  struct Outline {
    /// Null for the background.
    std::shared_ptr<const Shape> shape;
    RealVector shift;
    std::string material;
    bool varies_with_position = false;
  };

  BoxRows cells_;
  std::array<GridPoint, 2> range_;
  std::vector<Outline> outlines_;
  std::map<Staggering, std::optional<Filling>> fillings_;
};

/// A scene's shapes in every control volume. They are measured once, for all frequencies.
class SampledGeometry : public Geometry {
 public:
  /// It uses the `known` fillings, of another point of a sweep, if they suit it.
  SampledGeometry(const Scene& scene, const YeeGrid& grid, Warnings& warnings,
                  std::shared_ptr<const Fillings> known = nullptr);

  const std::shared_ptr<const Fillings>& fillings() const { return fillings_; }
  /// Whether ε or μ may depend on the frequency.
  bool may_disperse(Field field) const;
  /// The result refers to this object. Threads may call it at once.
  SampledMedia media_at(double frequency) const;

 private:
  class Sampler;

  const Filling& filling(const Staggering& place) const;
  std::shared_ptr<const SampledTensor> sample(Field field, double frequency) const;

  std::shared_ptr<const Fillings> fillings_;
  std::vector<bool> on_wall_;
  mutable std::mutex mutex_;
  /// Those that do not disperse, once they have been sampled.
  mutable std::array<std::shared_ptr<const SampledTensor>, 2> constant_;
};

}  // namespace afdfd
