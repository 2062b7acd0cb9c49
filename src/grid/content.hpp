#pragma once

#include "grid/cut_cell.hpp"

namespace afdfd {

/// What a control volume holds, conductors aside.
struct Content {
  Tensor tensor;
  bool is_average = false;
};

// Both give ε or μ, and are empty inside a conductor.
std::optional<Tensor> tensor_in(const Body& body, const RealVector& position, Field field, double frequency);
std::optional<Content> content_of(const CutCell& cut, const std::vector<Body>& bodies, Field field,
                                  double frequency);

}  // namespace afdfd
