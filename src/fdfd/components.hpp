#pragma once

#include "grid/illumination.hpp"

namespace afdfd {

/// A choice among the six components of E and H, by field and axis.
using Components = std::array<std::array<bool, 3>, 2>;
inline constexpr Components kAllComponents{{{true, true, true}, {true, true, true}}};

/// Adds the components of E that an excitation drives directly.
void add_driven(Components& components, const Excitation& excitation);

/// Adds all that the curls and the tensors couple to these. In 2D that may be only one polarisation.
Components with_coupled(Components components, const Media& media, const RealVector& bloch);

}  // namespace afdfd
