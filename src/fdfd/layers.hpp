#pragma once

#include "fdfd/maxwell_operator.hpp"

namespace afdfd {

/// A stack of uniaxial layers, one to a sample, that is as like a scene as such a stack can be. It matches
/// the media at the PML, since an error there would be stretched.
struct UniaxialLayers {
  UniaxialLayers(const Discretization& discretization, const PlacedTensors& tensors,
                 const Components& components);

  /// A diagonal element of ε or μ, by the index along the normal. For E it is infinite in a conductor.
  const std::vector<Complex>& element(Field field, Axis component) const {
    return elements[field][component == normal ? 1 : 0];
  }

  /// If it is periodic, as all axes then are, the layers are all the same.
  Axis normal = 0;
  /// Beyond it the layers are the scene.
  Window window;
  /// By field, across the normal and along it.
  std::array<std::array<std::vector<Complex>, 2>, 2> elements;
};

}  // namespace afdfd
