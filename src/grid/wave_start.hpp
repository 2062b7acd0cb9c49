#pragma once

#include "grid/media.hpp"
#include "grid/total_field_region.hpp"

namespace afdfd {

class Stack;

/// What lies around a wave's total-field region. It is the same at every frequency.
struct Start {
  /// A cell of the medium that the wave starts in.
  GridPoint cell{};
  /// Null if it needs to know only that medium.
  std::shared_ptr<const Stack> stack;
};

/// Throws InputError if what lies outside the region is neither one medium nor layers.
Start find_start(const Scene& scene, const PlaneWave& wave, const TotalFieldRegion& region,
                 const Media& media, Warnings& warnings);

}  // namespace afdfd
