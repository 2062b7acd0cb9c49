#pragma once

#include "afdfd/model/material.hpp"

namespace afdfd {

/// Calls `visit` with each tensor that turns and stretches with the material.
template <class Visit>
void for_each_tensor(Properties& properties, Visit&& visit) {
  for (Tensor* tensor : {&properties.epsilon, &properties.mu, &properties.conductivity}) visit(*tensor);
  for (Pole& pole : properties.epsilon_poles) visit(pole.strength);
  for (Pole& pole : properties.mu_poles) visit(pole.strength);
  for (MeasuredTerm& term : properties.measured) visit(term.weight);
}

}  // namespace afdfd
