#include "monitors/whole_view.hpp"

namespace afdfd {

WholeView::WholeView(const Setting& solved)
    : solved_(solved),
      conductors_(solved.media.conductors, solved.grid()),
      media_(solved.media, conductors_) {
  if (solved.grid().is_folded())
    illumination_ = illuminate_again(solved.scene, solved.excitation, media_, solved.illumination);
}

Setting WholeView::setting() const {
  return solved_.grid().is_folded() ? Setting{solved_.scene, media_, solved_.excitation, illumination_}
                                    : solved_;
}

Observation WholeView::observe(const FieldReader& solved) const {
  if (!solved_.grid().is_folded()) return {solved_, solved};
  return {setting(), [solved, &grid = solved_.grid()](FieldPart part, const Sample& sample) {
            const auto [held, sign] = grid.holder(sample);
            return sign != 0 ? sign * solved(part, held) : 0;
          }};
}

}  // namespace afdfd
