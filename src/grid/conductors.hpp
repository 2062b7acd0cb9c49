#pragma once

#include "core/warnings.hpp"
#include "grid/body.hpp"

namespace afdfd {

/// How much of each edge and face the perfectly conducting objects leave open. Faraday's law around only the
/// open part of a face follows a curved surface to second order (Dey and Mittra's method).
class Conductors {
 public:
  Conductors(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies, Warnings& warnings);
  /// Those of the whole grid, as a view of those of a folded one. It refers to both arguments.
  Conductors(const Conductors& held, const YeeGrid& folded) : held_(&held), folded_(&folded) {}

  bool any() const { return !stored().open_[kElectric].empty(); }
  /// From 0 to 1, for an index of a field's stacked vector.
  double open(Field field, Index sample) const {
    return any() ? stored().open_[field][stored_index(field, sample)] : 1;
  }
  /// Whether a closed face has open space on just one side, so that it is part of a conductor's surface.
  bool is_surface(Index face) const { return any() && stored().surface_[stored_index(kMagnetic, face)]; }

 private:
  const Conductors& stored() const { return held_ != nullptr ? *held_ : *this; }
  Index stored_index(Field field, Index sample) const {
    return held_ != nullptr ? folded_->index(folded_->holder(folded_->whole().sample(field, sample)).sample)
                            : sample;
  }
  void reconcile_faces(const YeeGrid& grid, Axis normal);

  std::array<std::vector<double>, 2> open_;
  std::vector<bool> surface_;
  /// Both are null unless it is a view.
  const Conductors* held_ = nullptr;
  const YeeGrid* folded_ = nullptr;
};

}  // namespace afdfd
