#include "fdfd/operators.hpp"

#include "core/constants.hpp"
#include "linalg/row_builder.hpp"

namespace afdfd {

YeeOperators::YeeOperators(const YeeGrid& grid, double frequency, const RealVector& bloch)
    : grid_(grid), k0_(vacuum_wavenumber(frequency)), bloch_(bloch) {}

SparseMatrix YeeOperators::derivative(Axis axis, const Staggering& from) const {
  const GridAxis& line = grid_[axis];
  if (line.is_uniform()) return along_axis(axis, from, {{{0, -kJ * bloch_[axis] / k0_}}});
  const double scale = 1 / (k0_ * line.step());
  std::vector<Stencil> stencils;
  for (int n = 0; n < line.cells(); ++n) {
    const Tap next = line.image(kNode, n + 1, bloch_[axis]);
    stencils.push_back({{n, -scale}, {next.index, scale * next.weight}});
  }
  return along_axis(axis, from, stencils);
}

SparseMatrix YeeOperators::interpolation(Axis axis, const Staggering& from) const {
  const Place to = other(from[axis]);
  std::vector<Stencil> stencils(grid_[axis].count(to));
  for (int n = 0; n < std::ssize(stencils); ++n) stencils[n] = grid_[axis].neighbours(to, n, bloch_[axis]);
  return along_axis(axis, from, stencils);
}

SparseMatrix YeeOperators::curl_e() const {
  RowBuilder curl(grid_.size(kMagnetic), grid_.size(kElectric), 4 * grid_.size(kMagnetic));
  for (const Axis axis : kAxes) {
    // For axis = x, this block row is Dy ez - Dz ey.
    const auto [y, z] = axes_across(axis);
    const Lattice ey = grid_.component(kElectric, y);
    const Lattice ez = grid_.component(kElectric, z);
    const SparseMatrix dy = derivative(y, ez.place);
    const SparseMatrix dz = derivative(z, ey.place);
    for (Index row = 0; row < dy.rows(); ++row) {
      curl.add_row(dy, row, +1, ez.offset);
      curl.add_row(dz, row, -1, ey.offset);
      curl.end_row();
    }
  }
  return curl.finish();
}

SparseMatrix YeeOperators::along_axis(Axis axis, const Staggering& from,
                                      const std::vector<Stencil>& stencils) const {
  Staggering to = from;
  to[axis] = other(from[axis]);
  const Lattice rows = grid_.lattice(to);
  const Lattice columns = grid_.lattice(from);
  RowBuilder matrix(rows.count(), columns.count(), 2 * rows.count());
  rows.for_each([&](const GridPoint& point, Index /*row*/) {
    GridPoint source = point;
    for (const Tap& tap : stencils[point[axis]]) {
      source[axis] = tap.index;
      matrix.add(columns.index(source), tap.weight);
    }
    matrix.end_row();
  });
  return matrix.finish();
}

}  // namespace afdfd
