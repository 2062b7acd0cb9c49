#pragma once

#include "input/stored_array.hpp"
#include "input/value.hpp"

namespace afdfd {

/// What each dimension of a dataset stands for.
struct MapLayout {
  std::array<std::optional<StoredDimension>, 3> space;
  /// Of each value at a point, in the stored order: 1, 3, 6 or 9 of them.
  std::vector<std::size_t> offsets;
};

/// From the keys `axes` and `order`, or the dataset's labels, or else with `usual` as its axes. Throws
/// InputError rather than guess. `subject` names the dataset.
MapLayout layout_of(const StoredArray& array, const Record& record, const std::vector<Axis>& usual,
                    const std::string& subject);

/// Where each element of a tensor, by rows, is among so many stored values. Three or fewer stay as they are.
std::vector<std::size_t> component_order(const Record& record, std::size_t count, const std::string& subject);

}  // namespace afdfd
