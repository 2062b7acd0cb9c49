#include "grid/half_edges.hpp"

#include "grid/grid_medium.hpp"
#include "linalg/dense.hpp"

namespace afdfd {

std::array<double, 2> half_edge_spans(const GridAxis& axis, Field field, int junction) {
  if (axis.is_uniform()) return {0, 1};
  std::array<double, 2> spans{};
  for (const Side side : kSides) {
    const int cell = field == kElectric ? junction + side - 1 : junction;
    if (axis.is_periodic() || (cell >= 0 && cell < axis.cells())) spans[side] = axis.width(cell) / 2;
  }
  return spans;
}

HalfEdgeMatrix field_from_flux(const std::array<std::array<double, 2>, 3>& spans, Axis normal,
                               const std::array<Tensor, 2>& sides, const std::array<bool, 6>& open) {
  const auto share = [&](Axis a, Side side) { return spans[a][side] / (spans[a][0] + spans[a][1]); };
  HalfEdgeMatrix mass = HalfEdgeMatrix::Zero();
  for_each_point({}, {2, 2, 2}, [&](const GridPoint& octant) {
    const double volume = share(0, octant[0]) * share(1, octant[1]) * share(2, octant[2]);
    for (const Axis i : kAxes) {
      for (const Axis j : kAxes)
        mass(half_edge(i, octant[i]), half_edge(j, octant[j])) += volume * sides[octant[normal]](i, j);
    }
  });
  Eigen::Matrix<Complex, 6, 1> drive;
  for (int n = 0; n < 6; ++n) {
    drive[n] = open[n] ? share(n / 2, n % 2) : 0;
    if (drive[n] != 0.0) continue;
    mass.row(n).setZero();
    mass.col(n).setZero();
    mass(n, n) = 1;
  }
  if (!is_coupled(sides[0]) && !is_coupled(sides[1]))
    return drive.cwiseQuotient(mass.diagonal()).asDiagonal();
  return dense_inverse(mass) * drive.asDiagonal();
}

}  // namespace afdfd
