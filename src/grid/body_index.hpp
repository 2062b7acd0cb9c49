#pragma once

#include "grid/body.hpp"
#include "model/box_index.hpp"

namespace afdfd {

/// Finds the bodies in a part of a scene, without trying them all.
class BodyIndex {
 public:
  /// It refers to the bodies.
  explicit BodyIndex(const std::vector<Body>& bodies);

  /// Replaces `numbers` by those of the bodies whose bounds meet a box, in order, so the background is first.
  void find(const Box& box, std::vector<int>& numbers) const;
  std::vector<int> near(const Box& box) const;
  const Body& top_body(const RealVector& point) const;
  /// Among some that `find` gave for a box around the point.
  const Body& top_body(const RealVector& point, const std::vector<int>& numbers) const;

 private:
  const std::vector<Body>& bodies_;
  BoxIndex index_;
};

}  // namespace afdfd
