#include "grid/unfolded_media.hpp"

#include "model/mirror_plane.hpp"

namespace afdfd {

CellTensor UnfoldedMedia::cell(Field field, const GridPoint& point) const {
  GridPoint held;
  for (const Axis a : kAxes)
    held[a] = folded_.grid[a].holder(field == kElectric ? kMid : kNode, point[a]).index;
  CellTensor found = folded_.cell(field, held);
  for (const Axis a : kAxes) {
    if (held[a] != point[a] && found.tensor != nullptr && found.tensor->couples(a))
      found.tensor = &images_[a].try_emplace(found.tensor, mirrored(*found.tensor, a)).first->second;
  }
  return found;
}

}  // namespace afdfd
