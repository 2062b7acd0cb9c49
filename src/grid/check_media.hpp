#pragma once

#include "core/warnings.hpp"
#include "grid/body_index.hpp"

namespace afdfd {

/// Warns of strongly anisotropic media that the cells or the PML cannot follow.
void check_anisotropy(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies,
                      Warnings& warnings);

/// Warns of formulas that hold something too narrow for the cells: a layer, a step, or a passage through
/// zero.
void check_formulas(const Scene& scene, const YeeGrid& grid, const std::vector<Body>& bodies,
                    Warnings& warnings);

/// Whether the sources can drive a component of a field in a medium.
bool is_driven_in(const Scene& scene, const YeeGrid& grid, const Medium& medium, Field field, Axis component);

inline const Tensor& tensor_for(Field field, const Medium& medium) {
  return field == kElectric ? medium.epsilon : medium.mu;
}

inline constexpr std::array kTensorKeys{"epsilon", "mu"};

}  // namespace afdfd
