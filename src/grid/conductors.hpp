#pragma once

#include "core/warnings.hpp"
#include "grid/body.hpp"

namespace afdfd {

/// How much of each edge and face the perfectly conducting objects leave open. Faraday's law around only the
/// open part of a face follows a curved surface to second order (Dey and Mittra's method).
class Conductors {
 public:
  Conductors(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies, Warnings& warnings);

  bool any() const { return !open_[kElectric].empty(); }
  /// From 0 to 1, for an index of a field's stacked vector.
  double open(Field field, Index sample) const { return any() ? open_[field][sample] : 1; }
  /// Whether a closed face has open space on just one side, so that it is part of a conductor's surface.
  bool is_surface(Index face) const { return any() && surface_[face]; }

 private:
  void reconcile_faces(const YeeGrid& grid, Axis normal);

  std::array<std::vector<double>, 2> open_;
  std::vector<bool> surface_;
};

}  // namespace afdfd
