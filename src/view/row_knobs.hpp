#pragma once

#include "view/knobs.hpp"
#include "view/selection.hpp"

namespace afdfd {

/// One for each of the sweep's axes.
Knobs sweep_knobs(const Sweep& sweep, const Selection& selection);
/// For the indices along those, which come first.
Index point_at(const Sweep& sweep, const std::vector<std::size_t>& indices);

/// For an axis such as `frequency` or `source`.
Knob axis_knob(const Dimension& axis, const Selection& selection, const Notation& notation);

/// A point of the sweep, and an index along each of a variable's first axes there.
struct StoredRow {
  Index point = 0;
  std::vector<std::size_t> indices;
  /// All of the variable's, at that point.
  std::vector<Dimension> axes;

  /// With all of the other axes.
  std::vector<Stride> block() const;
};

/// The knobs that choose a row of a variable: the sweep's, and then one for each of its first axes.
class RowKnobs {
 public:
  RowKnobs(const StoredFile& file, const Variable& variable, std::size_t axes, const Selection& selection,
           const Notation& notation);

  const Knobs& knobs() const { return knobs_; }
  /// Makes the sweep's knobs start from a point that is selected.
  void prefer(Index point);
  /// Empty if that point has no such row. An axis that differs between points gets its true option.
  std::optional<StoredRow> row(Turns& turns) const;

 private:
  const StoredFile& file_;
  const Variable& variable_;
  const Selection& selection_;
  const Notation& notation_;
  Knobs knobs_;
};

}  // namespace afdfd
