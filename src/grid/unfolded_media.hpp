#pragma once

#include <unordered_map>

#include "grid/media.hpp"

namespace afdfd {

/// The media on the whole grid, as a view of those on a folded one. For one thread.
class UnfoldedMedia final : public Media {
 public:
  /// It refers to both. `conductors` are those of the whole grid.
  UnfoldedMedia(const Media& folded, const Conductors& conductors)
      : Media(folded, folded.grid.whole(), conductors), folded_(folded) {}

  CellTensor cell(Field field, const GridPoint& point) const override;
  const FittedEdge* fitted_edge(const Sample& sample) const override {
    const auto [held, sign] = folded_.grid.holder(sample);
    return sign != 0 ? folded_.fitted_edge(held) : nullptr;
  }

 private:
  const Media& folded_;
  /// By axis, the mirror images of those tensors that it changes.
  mutable std::array<std::unordered_map<const Tensor*, Tensor>, 3> images_;
};

}  // namespace afdfd
