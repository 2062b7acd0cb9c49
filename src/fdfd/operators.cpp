#include "fdfd/operators.hpp"

#include "core/constants.hpp"
#include "linalg/row_builder.hpp"

namespace afdfd {

YeeOperators::YeeOperators(const YeeGrid& grid, double frequency, const RealVector& bloch)
    : grid_(grid), k0_(vacuum_wavenumber(frequency)), bloch_(bloch) {}

AxisMatrix YeeOperators::derivative(Axis axis, const Staggering& from) const {
  const GridAxis& line = grid_[axis];
  const double scale = 1 / (k0_ * line.step());
  return {grid_, axis, from, [&](int n, Stencil& taps) {
            if (!line.is_uniform()) {
              const Tap next = line.image(kNode, n + 1, bloch_[axis]);
              taps.push_back({n, -scale});
              taps.push_back({next.index, scale * next.weight});
            } else if (bloch_[axis] != 0) {
              taps.push_back({0, -kJ * bloch_[axis] / k0_});
            }
          }};
}

AxisMatrix YeeOperators::interpolation(Axis axis, const Staggering& from) const {
  return {grid_, axis, from, [&](int n, Stencil& taps) {
            for (const Tap& tap : grid_[axis].neighbours(other(from[axis]), n, bloch_[axis]))
              taps.push_back(tap);
          }};
}

SparseMatrix YeeOperators::curl_e(const std::array<bool, 3>& wanted) const {
  const auto of_component = [&](Axis along, Axis component) {
    return derivative(along, staggering(kElectric, component, component));
  };
  Index entries = 0;
  for (const Axis x : kAxes) {
    const auto [y, z] = axes_across(x);
    const Index in_row = of_component(y, z).longest_row() + of_component(z, y).longest_row();
    if (wanted[x]) entries += in_row * grid_.component(kMagnetic, x).count();
  }

  RowBuilder curl(grid_.size(kMagnetic), grid_.size(kElectric), entries);
  const auto add_to = [&](Axis component, double sign) {
    return [&curl, sign, offset = grid_.component(kElectric, component).offset](
               const GridPoint&, Index column, Complex value) { curl.add(offset + column, sign * value); };
  };
  for (const Axis x : kAxes) {
    const Lattice rows = grid_.component(kMagnetic, x);
    if (!wanted[x]) {
      curl.add_empty_rows(rows.count());
      continue;
    }
    // This block row is Dy ez - Dz ey, and so on around the axes.
    const auto [y, z] = axes_across(x);
    const AxisMatrix dy = of_component(y, z);
    const AxisMatrix dz = of_component(z, y);
    const auto plus_ez = add_to(z, +1);
    const auto minus_ey = add_to(y, -1);
    rows.for_each([&](const GridPoint& point, Index /*row*/) {
      dz.for_each_in_row(point, minus_ey);
      dy.for_each_in_row(point, plus_ez);
      curl.end_row();
    });
  }
  return curl.finish();
}

}  // namespace afdfd
