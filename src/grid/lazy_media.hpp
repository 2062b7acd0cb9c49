#pragma once

#include <unordered_map>

#include "grid/body_index.hpp"
#include "grid/content.hpp"
#include "grid/filling.hpp"
#include "grid/media.hpp"

namespace afdfd {

/// Media that work out a cell only when it is asked for, and so cost no memory for the rest. For one thread.
class LazyMedia final : public Media {
 public:
  LazyMedia(const Geometry& geometry, double frequency, double material_frequency);

  CellTensor cell(Field field, const GridPoint& point) const override;

 private:
  BodyIndex index_;
  std::array<BoxRows, 2> rows_;
  /// By the index of a cell, or by the bitwise complement of a body that is the same throughout.
  mutable std::array<std::unordered_map<Index, std::optional<Content>>, 2> known_;
  mutable Layers near_;
  mutable Layers layers_;
};

}  // namespace afdfd
