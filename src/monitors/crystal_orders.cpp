#include "monitors/crystal_orders.hpp"

#include <algorithm>

#include "core/constants.hpp"
#include "grid/pml.hpp"
#include "linalg/dense.hpp"

namespace afdfd {
namespace {

/// The weights of two modes whose sum has an order's tangential E and H. A little that comes back from an
/// absorber is told apart from them.
Eigen::VectorXcd leaving_weights(const Order& order, const std::array<ModePair, 2>& modes,
                                 const YeeGrid& grid, const ExitLayer& layer) {
  const Axis normal = layer.normal;
  const double middle = offset_in(grid, layer, kElectric, normal);
  Eigen::MatrixXcd columns(4, 4);
  Eigen::VectorXcd measured(4);
  for (int row = 0; row < 4; ++row) {
    const Field field = kFields[row / 2];
    const Axis a = axes_across(normal)[row % 2];
    const double scale = field == kElectric ? 1 : kVacuumImpedance;
    measured[row] = scale * order.amplitude[field][a];
    for (int n = 0; n < 4; ++n) {
      const PlaneMode& mode = modes[n / 2][n % 2];
      const Complex k = grid[normal].wavenumber_in(layer.cell, mode.difference[normal]);
      columns(row, n) = scale * mode.amplitude[field][a] *
                        std::exp(-kJ * k * (offset_in(grid, layer, field, a) - (n < 2 ? 0 : middle)));
    }
  }
  return (dense_inverse(columns) * measured).head(2);
}

double mutual_flow_of(const std::array<Order, 2>& waves, const GridAxis& axis, const ExitLayer& layer) {
  const auto [u, v] = axes_across(layer.normal);
  Complex sum;
  for (const int n : {0, 1}) {
    const ComplexVector& e = waves[n].amplitude[kElectric];
    const Order& other = waves[1 - n];
    const ComplexVector h =
        axis.averaging_factor_in(layer.cell, other.difference[layer.normal]) * other.amplitude[kMagnetic];
    sum += e[u] * std::conj(h[v]) - e[v] * std::conj(h[u]);
  }
  return 0.5 * sum.real();
}

}  // namespace

bool has_crystal_orders(const YeeGrid& grid, const ExitLayer& layer) {
  const auto breaks_mirror = [&](Axis a) {
    return !grid[a].has_bloch_phase() && (layer.medium.epsilon.couples(a) || layer.medium.mu.couples(a));
  };
  const auto [u, v] = axes_across(layer.normal);
  const bool is_one_order = grid[u].is_uniform() && grid[v].is_uniform();
  return !breaks_mirror(u) && !breaks_mirror(v) &&
         (is_one_order || !IndexRange({layer.medium}).has_backward_waves);
}

std::vector<CrystalOrder> crystal_orders(const Observation& observation, FieldPart part,
                                         const ExitLayer& layer) {
  const YeeGrid& grid = observation.grid();
  const Axis normal = layer.normal;
  const double frequency = observation.media.frequency;
  const GridMedium on_grid(layer.medium, frequency, observation.scene.method,
                           steps_in_layer(grid, normal, layer.cell));
  const GridMedium exact(layer.medium, frequency);
  const bool lossless = is_lossless(layer.medium);
  const double limit = 1.01 * vacuum_wavenumber(frequency) * IndexRange({layer.medium}).highest;

  std::vector<CrystalOrder> orders;
  for (const Order& harmonic : harmonics_in(observation, part, layer, limit)) {
    const RealVector s = s_direction(observation, harmonic, normal);
    const ModePair leaving = on_grid.modes(normal, harmonic.difference, layer.side, s);
    const ModePair off_grid = exact.modes(normal, harmonic.k, layer.side, s);
    CrystalOrder order;
    for (const int n : {0, 1}) {
      const Complex k = leaving[n].difference[normal];
      order.propagates[n] = lossless ? k.imag() == 0 : (k * k).real() > 0;
    }
    if (!order.propagates[0] && !order.propagates[1]) continue;
    const Eigen::VectorXcd weights = leaving_weights(
        harmonic, {leaving, on_grid.modes(normal, harmonic.difference, 1 - layer.side, s)}, grid, layer);
    for (const int n : {0, 1}) {
      const PlaneMode mode = leaving[n].times(weights[n]);
      order.waves[n] = {harmonic.number, harmonic.k, mode.difference, off_grid[n].difference[normal],
                        mode.amplitude};
      order.waves[n].k[normal] = grid[normal].wavenumber_in(layer.cell, mode.difference[normal]);
      if (order.propagates[n] || !lossless) order.power[n] = on_grid.poynting(mode)[normal];
    }
    if (!lossless) order.mutual_power = mutual_flow_of(order.waves, grid[normal], layer);
    orders.push_back(order);
  }
  return orders;
}

}  // namespace afdfd
