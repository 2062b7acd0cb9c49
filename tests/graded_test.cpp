// Graded grids: where their lines fall, and that all else works on them.

#include "grid/choose_grid.hpp"
#include "support/exact.hpp"
#include "support/random_media.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

const std::string kStack = R"(
length_unit: um
wavelength: 1
domain: {x: {range: [-0.7, 0.7], boundary: periodic}, z: {range: [-1, 2], boundary: pml}}
grid: {cells_per_wavelength: 20, refine: [{z: [-0.6, -0.55], step: 0.004}]}
materials: {dense: {index: 4}, copper: {conductivity: 5.8e7}, coat: {index: 1.4}}
objects:
  - {type: box, x: [0.4137, 0.9], z: [0.0123, 0.5], material: dense}
  - {type: box, z: [0.5, 0.5031], material: coat}
  - {type: box, z: [1.1, 1.7], material: copper}
sources: {w: {type: plane_wave, direction: +z, polarization: s}})";

TEST_CASE("a graded grid follows faces and materials and grades smoothly") {
  const YeeGrid grid = choose_grid(parse_scene(kStack));
  const auto index = [&](Axis a, double microns) { return grid[a].fractional_index(kNode, 1e-6 * microns); };
  const auto width = [&](double z) { return 1e6 * grid[2].width(grid[2].cell_at(1e-6 * z)); };
  for (const double x : {0.4137, -0.5}) CHECK(index(0, x) == std::round(index(0, x)));
  for (const double z : {0.0123, 0.5, 0.5031, 1.1, 1.7}) CHECK(index(2, z) == std::round(index(2, z)));

  const double skin_depth = 1e6 * std::sqrt(1e-6 / (kPi * kVacuumImpedance * 5.8e7));
  CHECK(width(0.2) <= 1.0 / 80);
  CHECK(width(-0.57) <= 0.004);
  CHECK(width(1.1 + 1e-9) < skin_depth / 3);
  CHECK(index(2, 0.5031) - index(2, 0.5) >= 4);
  CHECK(width(-0.95) > 0.045);
  CHECK(width(1.4) > 0.04);
  for (const Axis a : {0, 2}) {
    for (int cell = 0; cell < grid[a].cells(); ++cell)
      CHECK(std::abs(std::log(grid[a].width(cell + 1) / grid[a].width(cell))) < std::log(1.35));
  }
}

TEST_CASE("a slab of any tensors converges at second order on a graded grid") {
  Random random(GENERATE(range(0, 3)));
  const Medium medium{random.general(), random.general()};
  const RealVector k = normalized(RealVector{0.5, 0.3, GENERATE(1.0, -1.0)});
  const ComplexVector e = to_complex(normalized(cross(k, {1, 2, 0})));
  const SlabResponse exact = exact_slab(medium, {0.1, 0.43}, k, e);
  const auto error = [&](int cells) {
    const Row row = solve_row(
        filled(R"(
wavelength: 1
domain: {x: {range: [0, 0.3], boundary: periodic}, z: {range: [-0.5, 1], boundary: pml}}
grid: {cells_per_wavelength: $n, refine: [{x: [0.1, 0.11], z: [0.2, 0.21], step: 0.05/$n}]}
materials: {m: $m}
objects: [{type: box, z: [0.1, 0.43], material: m}]
sources: {w: {type: plane_wave, direction: $k, polarization: $e}}
monitors: {rt: {type: diffraction}})",
               {{"n", number(cells)}, {"m", yaml(medium)}, {"k", yaml(to_complex(k))}, {"e", yaml(e)}}));
    return length(vector(row, "rt.reflected.0,0.E") - exact.reflected) +
           length(vector(row, "rt.transmitted.0,0.E") - exact.transmitted);
  };
  CHECK(std::log(error(20) / error(60)) / std::log(3) > 1.8);
}

const std::string kRefinedSpace = R"(
wavelength: 1
domain: {x: {range: [-0.5, 0.6], boundary: pml}, y: {range: [-0.4, 0.5], boundary: pml}}
grid: {cells_per_wavelength: $n, refine: [{x: [0.1, 0.15], y: [-0.1, 0], step: 0.1/$n}]}
)";

TEST_CASE("an empty graded region leaks only round-off") {
  const Row row =
      solve_row(filled(kRefinedSpace, {{"n", "12"}}) + filled(R"(
materials: {m: {epsilon: $epsilon, mu: 1.1}}
background: m
sources: {w: {type: plane_wave, direction: [-2, 1, 0], polarization: [1, 2, 3]}}
monitors: {leak: {type: probe, at: [0.12, 0.3, 0], field: scattered}})",
                                                              {{"epsilon", GENERATE("2", "2-3j")}}));
  CHECK(length(vector(row, "leak.E")) < 1e-9);
}

TEST_CASE("dipoles and probes and flux are second order on a graded grid") {
  const double k = 2 * kPi;
  const double r = std::hypot(0.43 + 0.113, 0.31 + 0.027);
  const Complex exact =
      -k * kVacuumImpedance / 4 * Complex(std::cyl_bessel_j(0, k * r), -std::cyl_neumann(0, k * r));
  const int cells = GENERATE(20, 40, 80);
  const Row row = solve_row(filled(kRefinedSpace, {{"n", number(cells)}}) + R"(
sources: {d: {type: dipole, at: [0.113, -0.027, 0], moment: [1, 0, 1]}}
monitors: {at: {type: probe, at: [-0.43, 0.31, 0]}, box: {type: flux, x: [-0.2, 0.33], y: [-0.21, 0.17]}})");
  const double bound = std::pow(k / cells, 2) / 4;
  CHECK(std::abs(row.value("at.E.2") / exact - 1.0) < bound);
  CHECK(std::abs(real(row, "box.power") / (k * kVacuumImpedance * 3 / 16) - 1) < bound);
}

TEST_CASE("the default grid resolves a near field that a probe asks for") {
  const Row row = solve_row(R"(
wavelength: 1
domain: {x: {range: [-0.5, 0.5], boundary: pml}, y: {range: [-0.5, 0.5], boundary: pml}}
sources: {d: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}}
monitors: {at: {type: probe, at: [0.01, 0, 0]}})");
  const double kr = 2 * kPi * 0.01;
  const Complex exact =
      -2 * kPi * kVacuumImpedance / 4 * Complex(std::cyl_bessel_j(1, kr), -std::cyl_neumann(1, kr)) / kr;
  CHECK(std::abs(row.value("at.E.0") / exact - 1.0) < 0.04);
}

TEST_CASE("T and the flux at a lossy face are the power that enters it") {
  const Report report = solve(R"(
wavelength: 1
domain: {z: {range: [-0.5, 0.5], boundary: pml}}
materials: {metal: {epsilon: -20-1j}}
objects: [{type: box, z: [0, .inf], material: metal}]
sources: {w: {type: plane_wave, direction: +z, theta: 60, polarization: p}}
monitors: {rt: {type: diffraction}, face: {type: flux, z: [0, 0]}})");
  const double absorbed = 1 - real(report.rows[0], "rt.R");
  CHECK(std::abs(real(report.rows[0], "rt.T") / absorbed - 1) < 3e-3);
  CHECK(std::abs(real(report.rows[0], "face.power") * 4 * kVacuumImpedance / absorbed - 1) < 3e-3);
}

TEST_CASE("a lossless grating on a graded grid has orders that add up to 1") {
  Random random(GENERATE(range(0, 3)));
  const Row row = solve_row(filled(R"(
wavelength: 1
domain: {y: {range: [-0.6, 0.9], boundary: pml}, z: {range: [0, 1.7], boundary: periodic}}
materials: {m: $m}
objects: [{type: box, y: [0, 0.3], z: [0.2, 0.7], material: m}]
sources: {w: {type: plane_wave, direction: -y, theta: 20, phi: 30, polarization: p}}
monitors: {rt: {type: diffraction}})",
                                   {{"m", yaml({random.gyrotropic(), random.gyrotropic()})}}));
  double sum = 0;
  for (const Result& result : row.results)
    sum += result.path.back() == "efficiency" ? result.values[0].real() : 0;
  CHECK(std::abs(sum - 1) < 1e-4);
}

TEST_CASE("the default grid holds the phase through a hundred wavelengths of glass") {
  const Row row = solve_row(R"(
wavelength: 1
domain: {z: {range: [-1, 101], boundary: pml}}
materials: {glass: {index: 1.5}}
objects: [{type: box, z: [0, 100.1], material: glass}]
sources: {w: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}})");
  const SlabResponse exact = exact_slab({2.25 * Tensor::identity()}, {0, 0.1}, {0, 0, 1}, {0, 1, 0});
  CHECK(std::abs(real(row, "rt.R") - std::norm(exact.reflected[1])) < 1e-3);
}

TEST_CASE("a slit reaches 2% with a tenth of the cells of a uniform grid that does not") {
  constexpr double kByCoupledWaves = 0.004467;  // reference/slit_by_rcwa.py 2401
  const Report graded = run(example("validation/slit", {{"cells", "40"}}));
  CHECK(std::abs(real(graded.rows[0], "rt.T") / kByCoupledWaves - 1) < 0.02);

  Scene uniform = example("validation/slit");
  uniform.grid = {};
  uniform.grid.step.fill(1e-8 / 6);  // with lines on the slit's faces
  const Report plain = run(uniform);
  CHECK(plain.stats.cells > 10 * graded.stats.cells);
  CHECK(std::abs(real(plain.rows[0], "rt.T") / kByCoupledWaves - 1) > 0.02);
}

}  // namespace
}  // namespace afdfd::test
