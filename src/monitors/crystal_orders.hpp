#pragma once

#include "monitors/orders.hpp"

namespace afdfd {

/// An order in an anisotropic layer, where it is two waves.
struct CrystalOrder {
  /// The slow wave and the fast one, with their amplitudes on the reference plane.
  std::array<Order, 2> waves;
  std::array<bool, 2> propagates{};
  /// Along the normal, in W/m². That of a wave that does not propagate is zero.
  std::array<double, 2> power{};
  /// What the two carry together beyond that, which is zero without loss.
  double mutual_power = 0;
};

/// Whether a layer's field is a sum of a finite number of such orders, and of others that decay.
bool has_crystal_orders(const YeeGrid& grid, const ExitLayer& layer);

/// Those that the medium's indices allow; some may not propagate.
std::vector<CrystalOrder> crystal_orders(const Observation& observation, FieldPart part,
                                         const ExitLayer& layer);

}  // namespace afdfd
