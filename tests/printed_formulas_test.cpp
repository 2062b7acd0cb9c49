// Where we depart from Rumpf et al., the printed form stands here beside ours. See docs/method.md.

#include <functional>

#include "fdfd/sources.hpp"
#include "grid/point_weights.hpp"
#include "linalg/row_builder.hpp"
#include "support/assembling.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

using BlockOf = std::function<SparseMatrix(Axis, Axis)>;

SparseMatrix from_blocks(const YeeGrid& grid, Field field, const BlockOf& block) {
  RowBuilder matrix(grid.size(field), grid.size(field), 0);
  for (const Axis i : kAxes) {
    const std::array blocks{block(i, 0), block(i, 1), block(i, 2)};
    for (Index row = 0; row < blocks[0].rows(); ++row) {
      for (const Axis j : kAxes) matrix.add_row(blocks[j], row, 1, grid.component(field, j).offset);
      matrix.end_row();
    }
  }
  return matrix.finish();
}

/// Element (i, j) of the background's tensor times column j's PML factor, as in eqs. 10–11, on a diagonal.
SparseMatrix printed_element(const Assembled& a, Field field, Axis i, Axis j, const Staggering& place) {
  const Lattice lattice = a.grid.lattice(place);
  RowBuilder diagonal(lattice.count(), lattice.count(), lattice.count());
  lattice.for_each([&](const GridPoint& p, Index n) {
    const auto s = [&](Axis axis) { return a.discretization.stretch().along(axis, place[axis], p[axis]); };
    const Properties here = a.scene.background->at(a.grid.position(place, p));
    diagonal.add(n, (field == kElectric ? here.epsilon : here.mu)(i, j) * s(0) * s(1) * s(2) / (s(j) * s(j)));
    diagonal.end_row();
  });
  return diagonal.finish();
}

/// Eqs. 10–11, with our placement.
SparseMatrix with_printed_pml(const Assembled& a) {
  return from_blocks(a.grid, kElectric, [&](Axis i, Axis j) -> SparseMatrix {
    SparseMatrix element = printed_element(a, kElectric, i, j, staggering(kElectric, i, j));
    if (i == j) return element;
    return a.operators.interpolation(j, staggering(kElectric, i, i)).adjoint().matrix() * element *
           a.operators.interpolation(i, staggering(kElectric, j, j)).matrix();
  });
}

/// Eqs. 28–29: element (i, j) multiplies component j where that lies, and the product is interpolated.
SparseMatrix with_printed_placement(const Assembled& a, Field field) {
  return from_blocks(a.grid, field, [&](Axis i, Axis j) -> SparseMatrix {
    Staggering place = staggering(field, j, j);
    SparseMatrix element = printed_element(a, field, i, j, place);
    if (i == j) return element;
    const SparseMatrix first = a.operators.interpolation(j, place).matrix();
    place[j] = other(place[j]);
    return a.operators.interpolation(i, place).matrix() * first * element;
  });
}

const std::string kDipoleInCrystal = R"(
wavelength: 1
domain: {x: {range: [-$half, $half], boundary: pml}, y: {range: [-$half, $half], boundary: pml}}
grid: {step: 0.04, pml_cells: $pml}
materials: {m: {epsilon: [2, 3, 4], rotate: [{z: $angle}]}}
background: m
sources: {d: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}})";

/// Ex near a corner of the smallest domain.
Complex dipole_field(const Assembled& a, const SparseMatrix& epsilon) {
  const WaveMatrix wave = e_wave_matrix({a.maxwell.curl_e, a.maxwell.curl_h, epsilon, a.maxwell.mu});
  const Vector x =
      solve_with_umfpack(wave.a, source_vector(a.scene.excitations[0], {}, a.discretization, wave));
  Complex field;
  const Lattice ex = a.grid.component(kElectric, 0);
  for (const auto& [p, weight] : point_weights(a.media, kElectric, 0, {0.2, 0.32, 0}, {}))
    field += weight * x[ex.index(p)];
  return field;
}

TEST_CASE("correction 1: the printed PML is ours for diagonal tensors") {
  const Assembled a(filled(kDipoleInCrystal, {{"half", "0.4"}, {"pml", "10"}, {"angle", "0"}}));
  // Ours has a 1 on the diagonal for each edge that the outer wall shorts.
  const SparseMatrix& curl = a.maxwell.curl_e;
  CHECK(relative_difference(SparseMatrix(curl * a.maxwell.epsilon),
                            SparseMatrix(curl * with_printed_pml(a))) < 1e-14);
}

TEST_CASE("correction 1: the printed PML reflects in a rotated crystal") {
  const Assembled wide(filled(kDipoleInCrystal, {{"half", "1.2"}, {"pml", "30"}, {"angle", "35"}}));
  const Assembled tight(filled(kDipoleInCrystal, {{"half", "0.4"}, {"pml", "10"}, {"angle", "35"}}));
  const Complex unbounded = dipole_field(wide, wide.maxwell.epsilon);
  SparseMatrix printed = with_printed_pml(tight);
  printed.prune([&](Index row, Index column, Complex /*value*/) {
    return row == column || tight.discretization.open_edge(row) * tight.discretization.open_edge(column) > 0;
  });
  CHECK(std::abs(dipole_field(tight, tight.maxwell.epsilon) / unbounded - 1.0) < 3e-4);
  CHECK(std::abs(dipole_field(tight, printed) / unbounded - 1.0) > 3e-3);
}

std::string periodic_cell(const std::string& material) {
  return filled(R"(
wavelength: 1
domain:
  x: {range: [0, 0.4], boundary: periodic}
  y: {range: [0, 0.3], boundary: periodic}
  z: {range: [0, 0.5], boundary: periodic}
grid: {step: 0.1}
materials: {m: $m}
background: m
sources: {d: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}})",
                {{"m", material}});
}

const std::string kTwisted =
    "{epsilon: [2, 3, 4], mu: [1, 1.5, 2], rotate: [{z: 10 + 450*x}, {x: 20 + 720*z}]}";

TEST_CASE("correction 2: the printed placement is ours in a uniform medium") {
  Random random(GENERATE(1, 2));
  const Assembled a(periodic_cell(yaml({random.general(), random.general()})), {1, -2, 3});
  CHECK(relative_difference(a.maxwell.epsilon, with_printed_placement(a, kElectric)) < 1e-14);
  CHECK(relative_difference(a.maxwell.mu, with_printed_placement(a, kMagnetic)) < 1e-14);
}

TEST_CASE("correction 2: the printed placement is not reciprocal where the medium varies") {
  const Assembled a(periodic_cell(kTwisted));
  const auto asymmetry = [](const SparseMatrix& m) {
    return relative_difference(m, SparseMatrix(m.transpose()));
  };
  CHECK(asymmetry(e_wave_matrix(a.maxwell).a) < 1e-15);
  CHECK(asymmetry(with_printed_placement(a, kElectric)) > 1e-2);
  CHECK(asymmetry(with_printed_placement(a, kMagnetic)) > 1e-2);
}

TEST_CASE("correction 3: keeping H solves eq. 36 without its dense inverse") {
  Random random(3);
  const bool uniform = GENERATE(true, false);
  const Assembled a(periodic_cell(uniform ? yaml({random.general(), random.general()}) : kTwisted),
                    {1, -2, 3});
  const WaveMatrix wave = e_wave_matrix(a.maxwell);
  const Index size = a.grid.size(kElectric);
  Vector b = Vector::Zero(wave.a.rows());
  b.head(size) = random_vector(random, size);
  const Vector x = solve_with_umfpack(wave.a, b);

  const Vector e = x.head(size);
  const Vector h = solve_with_umfpack(a.maxwell.mu, a.maxwell.curl_e * e);  // eq. 51
  CHECK(relative_difference(Vector(b.head(size)), Vector(a.maxwell.curl_h * h - a.maxwell.epsilon * e)) <
        1e-11);
  CHECK(relative_difference(h, Vector(wave.other_field * x)) < 1e-11);

  CHECK(wave.a.nonZeros() <= 13 * wave.a.rows());
  const Vector column_of_inverse = solve_with_umfpack(a.maxwell.mu, Vector::Unit(size, 0));
  CHECK((column_of_inverse.array() != 0.0).count() > size / 2);
}

TEST_CASE("correction 3: with a diagonal mu the matrix is eq. 36 itself") {
  const Assembled a(
      periodic_cell("{epsilon: [[2, 0.3j, 0], [-0.3j, 3, 0], [0, 0, 4]], mu: [1 + x, 2, 3 + y]}"),
      {1, -2, 3});
  const SparseMatrix inverse = a.maxwell.mu.cwiseInverse();
  const SparseMatrix printed = a.maxwell.curl_h * inverse * a.maxwell.curl_e - a.maxwell.epsilon;
  CHECK(relative_difference(printed, e_wave_matrix(a.maxwell).a) < 1e-14);
}

}  // namespace
}  // namespace afdfd::test
