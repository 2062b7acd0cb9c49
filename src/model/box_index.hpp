#pragma once

#include "afdfd/model/shape.hpp"

namespace afdfd {

/// Finds the boxes that meet another, in a time that grows as the logarithm of their number. Any end may be
/// infinite.
class BoxIndex {
 public:
  explicit BoxIndex(const std::vector<Box>& boxes);

  /// Replaces `found` by the numbers of those that meet or touch a box, in no order.
  void find(const Box& box, std::vector<int>& found) const;

 private:
  struct Tree;
  std::shared_ptr<const Tree> tree_;
};

}  // namespace afdfd
