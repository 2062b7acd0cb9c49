#pragma once

#include "grid/unfolded_media.hpp"
#include "monitors/observation.hpp"

namespace afdfd {

/// Monitors see the whole domain. This shows it to them, whether or not it was solved on a folded grid.
class WholeView {
 public:
  /// It refers to what the setting refers to.
  explicit WholeView(const Setting& solved);
  WholeView(const WholeView&) = delete;
  WholeView& operator=(const WholeView&) = delete;

  Setting setting() const;
  /// From a reader of the grid that was solved. It refers to this object.
  Observation observe(const FieldReader& solved) const;

 private:
  Setting solved_;
  /// These serve only if the grid is folded.
  Conductors conductors_;
  UnfoldedMedia media_;
  Illumination illumination_;
};

}  // namespace afdfd
