#include "grid/body_index.hpp"

#include <algorithm>

namespace afdfd {
namespace {

/// Widened by round-off, so that no sheet is missed.
std::vector<Box> generous_bounds(const std::vector<Body>& bodies) {
  std::vector<Box> boxes;
  boxes.reserve(bodies.size());
  for (const Body& body : bodies) {
    for (Interval& span : boxes.emplace_back(body.bounds()))
      span = {span.low - 1e-12 * std::abs(span.low), span.high + 1e-12 * std::abs(span.high)};
  }
  return boxes;
}

}  // namespace

BodyIndex::BodyIndex(const std::vector<Body>& bodies) : bodies_(bodies), index_(generous_bounds(bodies)) {}

void BodyIndex::find(const Box& box, std::vector<int>& numbers) const {
  index_.find(box, numbers);
  std::sort(numbers.begin(), numbers.end());
}

std::vector<int> BodyIndex::near(const Box& box) const {
  std::vector<int> numbers;
  find(box, numbers);
  return numbers;
}

const Body& BodyIndex::top_body(const RealVector& point) const {
  thread_local std::vector<int> numbers;
  find({{{point[0], point[0]}, {point[1], point[1]}, {point[2], point[2]}}}, numbers);
  return top_body(point, numbers);
}

const Body& BodyIndex::top_body(const RealVector& point, const std::vector<int>& numbers) const {
  return bodies_[*std::find_if(numbers.rbegin(), numbers.rend(),
                               [&](int n) { return bodies_[n].contains(point); })];
}

}  // namespace afdfd
