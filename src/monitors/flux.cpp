#include "monitors/flux.hpp"

#include <algorithm>

#include "core/constants.hpp"

namespace afdfd {
namespace {

/// Tangential E on a node and tangential H beside it, which the curl couples across a plane.
struct CrossingPair {
  int node;
  int mid;
  Complex weight;
};

/// A pair's weight is the difference between the shares of its two control volumes that lie below the plane.
std::vector<CrossingPair> pairs_across(const GridAxis& axis, double position, double k) {
  if (axis.is_uniform()) return {{0, 0, 1}};
  const auto share_below = [&](Place place, int n) {
    const Interval extent = axis.extent(place, n);
    return std::clamp((position - extent.low) / extent.width(), 0.0, 1.0);
  };
  std::vector<CrossingPair> pairs;
  const auto cell = static_cast<int>(std::floor(axis.fractional_index(kNode, position)));
  for (int mid = cell - 1; mid <= cell + 1; ++mid) {
    if (!axis.is_periodic() && (mid < 0 || mid >= axis.cells())) continue;
    for (const int node : {mid, mid + 1}) {
      const double weight = std::abs(share_below(kNode, node) - share_below(kMid, mid));
      const Tap e = axis.image(kNode, node, k);
      const Tap h = axis.image(kMid, mid, k);
      if (weight > 0) pairs.push_back({e.index, h.index, weight * e.weight * std::conj(h.weight)});
    }
  }
  return pairs;
}

/// The pairs on the two sides of a node share what it absorbs by volume. On a lossy face it all belongs to
/// one side, and this is what that adds to the flux, from the component of E along `i`.
double loss_imbalance(const Observation& observation, FieldPart part, Axis i, Axis normal,
                      const Box& region) {
  const YeeGrid& grid = observation.grid();
  const GridAxis& axis = grid[normal];
  const double index = axis.fractional_index(kNode, region[normal].low);
  const auto node = static_cast<int>(index);
  if (axis.is_uniform() || index != node || (!axis.is_periodic() && (node == 0 || node == axis.cells())))
    return 0;

  const Axis j = 3 - i - normal;
  const Lattice e = grid.component(kElectric, i);
  const auto along = [&](Axis a) {
    return a == normal ? Stencil{{axis.image(kNode, node, 0).index, 1}}
                       : grid[a].lengths_within(e.place[a], region[a]);
  };
  double sum = 0;
  for_each_tap(along(0), along(1), along(2), [&](const GridPoint& p, Complex area) {
    const double intensity = area.real() * std::norm(observation.value(part, {kElectric, i, p}));
    for (const Tap& beside : grid[j].neighbours(kNode, p[j], 0)) {
      const auto loss = [&](int layer) {
        GridPoint cell = p;
        cell[j] = beside.index;
        cell[normal] = axis.image(kMid, layer, 0).index;
        const Tensor* epsilon = observation.media.cell(kElectric, cell).tensor;
        return epsilon != nullptr ? -(*epsilon)(i, i).imag() : 0;
      };
      sum += beside.weight.real() * intensity * (loss(node) - loss(node - 1));
    }
  });
  const double below = axis.width(node - 1) / 2;
  const double above = axis.width(node) / 2;
  return 0.5 * vacuum_wavenumber(observation.media.frequency) / kVacuumImpedance * sum * below * above /
         (below + above);
}

}  // namespace

double flux_through_plane(const Observation& observation, FieldPart part, Axis normal, const Box& region) {
  const YeeGrid& grid = observation.grid();

  const auto pairs = pairs_across(grid[normal], region[normal].low, observation.illumination.bloch[normal]);

  // ∫ Eᵢ Hⱼ* dA. The two components are staggered only along the normal.
  const auto integral = [&](Axis i, Axis j) {
    const Lattice e = grid.component(kElectric, i);

    const auto along = [&](Axis a) {
      return a == normal ? Stencil{{0, 1}} : grid[a].lengths_within(e.place[a], region[a]);
    };
    Complex sum;
    for_each_tap(along(0), along(1), along(2), [&](GridPoint p, Complex area) {
      for (const CrossingPair& pair : pairs) {
        p[normal] = pair.node;
        const Complex voltage = observation.value(part, {kElectric, i, p}) *
                                observation.media.conductors.open(kElectric, e.index(p));
        p[normal] = pair.mid;
        sum += area * pair.weight * voltage * std::conj(observation.value(part, {kMagnetic, j, p}));
      }
    });
    return sum;
  };
  const auto [u, v] = axes_across(normal);
  return 0.5 * (integral(u, v) - integral(v, u)).real() +
         loss_imbalance(observation, part, u, normal, region) +
         loss_imbalance(observation, part, v, normal, region);
}

double flux_out_of_box(const Observation& observation, FieldPart part, const Box& box) {
  double power = 0;
  for (const Axis a : kAxes) {
    if (observation.grid()[a].is_uniform()) continue;
    Box far_face = box;
    far_face[a].low = box[a].high;
    power +=
        flux_through_plane(observation, part, a, far_face) - flux_through_plane(observation, part, a, box);
  }
  return power;
}

Results measure(const FluxMonitor& monitor, const Observation& observation, Warnings& /*warnings*/) {
  constexpr std::array kUnits{"W", "W/m", "W/m^2"};
  const YeeGrid& grid = observation.grid();
  Box region = monitor.region;
  std::optional<Axis> normal;
  for (const Axis a : kAxes) {
    if (region[a].width() == 0 && (!normal || grid[*normal].is_uniform())) normal = a;
    region[a] = {std::max(region[a].low, grid[a].range().low),
                 std::min(region[a].high, grid[a].range().high)};
  }
  const int unbounded = 3 - grid.dimensions() - (normal && grid[*normal].is_uniform() ? 1 : 0);
  const double power = normal ? flux_through_plane(observation, monitor.part, *normal, region)
                              : flux_out_of_box(observation, monitor.part, region);
  return {real_result({"power"}, kUnits[unbounded], power)};
}

}  // namespace afdfd
