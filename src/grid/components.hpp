#pragma once

#include "grid/sampled_media.hpp"

namespace afdfd {

/// The field that a dipole drives.
inline Field field_of(const Dipole& dipole) { return dipole.is_magnetic ? kMagnetic : kElectric; }

/// A choice among the six components of E and H, by field and axis.
using Components = std::array<std::array<bool, 3>, 2>;
inline constexpr Components kAllComponents{{{true, true, true}, {true, true, true}}};

/// Adds the components of E that an excitation drives directly.
void add_driven(Components& components, const Excitation& excitation);

/// Adds all that the curls and the tensors couple to these. In 2D that may be only one polarisation.
Components with_coupled(Components components, const SampledMedia& media, const RealVector& bloch);

/// Whether element (i, j) of ε or μ differs from zero anywhere.
using Couples = std::function<bool(Field, Axis, Axis)>;
Components with_coupled(Components components, const YeeGrid& grid, const RealVector& bloch,
                        const Couples& couples);

}  // namespace afdfd
