// Metals with curved surfaces, against the Mie series and the laws that any scheme must keep.

#include <algorithm>

#include "support/exact.hpp"
#include "support/random_media.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

const Complex kGoldAt633{-11.685, -1.2672};

/// Ten cells to the radius.
const std::string kMetalRod = R"(
  wavelength: 1
  domain: {x: {range: [-0.12, 0.12], boundary: pml}, y: {range: [-0.12, 0.12], boundary: pml}}
  grid: {step: 0.008}
  materials: {m: $material}
  objects: [{type: cylinder, axis: z, center: [$x, $y, 0], radius: $r, material: m}]
  sources: {w: {type: plane_wave, direction: [3, 4, 0], polarization: [4, -3, 0]}}
  monitors: {width: {type: scattering}})";

std::string metal_rod(const std::string& material, double radius = 0.08, double x = 0.001, double y = 0.003) {
  return filled(kMetalRod,
                {{"material", material}, {"r", number(radius)}, {"x", number(x)}, {"y", number(y)}});
}

std::string constant_metal(Complex epsilon) { return "{epsilon: " + yaml(epsilon) + "}"; }

TEST_CASE("curved metal: rods match the Mie series wherever they lie") {
  const auto [epsilon, bound] = GENERATE(table<Complex, double>(
      {{{-4, -0.2}, 0.05}, {{-6, -0.25}, 0.03}, {kGoldAt633, 0.02}, {{-18, -0.5}, 0.02}, {{1, -30}, 0.02}}));
  Random random(7);
  for (int trial = 0; trial < 4; ++trial) {
    const double radius = random.between(0.072, 0.088);
    const double x = random.between(-0.004, 0.004);
    const double y = random.between(-0.004, 0.004);
    const Row row = solve_row(metal_rod(constant_metal(epsilon), radius, x, y));
    const RodWidths exact = exact_rod(radius, epsilon, false);
    CAPTURE(epsilon, radius, x, y);
    CHECK(real(row, "width.scattering") == Approx(exact.scattering).epsilon(bound / 2));
    CHECK(real(row, "width.absorption") == Approx(exact.absorption).epsilon(bound));
  }
}

TEST_CASE("curved metal: a formula may make one") {
  const Row row = solve_row(metal_rod("{epsilon: -11.685-1.2672j + 1e-6*x}"));
  const RodWidths exact = exact_rod(0.08, kGoldAt633, false);
  CHECK(real(row, "width.absorption") == Approx(exact.absorption).epsilon(0.02));
}

TEST_CASE("curved metal: a negative mu is the dual of a negative epsilon") {
  const std::string scene = replaced(metal_rod("{mu: " + yaml(kGoldAt633) + "}"), "[4, -3, 0]", "[0, 0, 1]");
  const RodWidths exact = exact_rod(0.08, kGoldAt633, false);
  for (const Row& row : {solve_row(scene), step(scene).rows[0]}) {
    CHECK(real(row, "width.scattering") == Approx(exact.scattering).epsilon(0.01));
    CHECK(real(row, "width.absorption") == Approx(exact.absorption).epsilon(0.02));
  }
}

TEST_CASE("curved metal: the gold sphere has Mie's efficiencies") {
  const std::string scene = R"(
    length_unit: nm
    wavelength: 633
    domain:
      x: {range: [-75, 75], boundary: pml, symmetry: true}
      y: {range: [-75, 75], boundary: pml, symmetry: true}
      z: {range: [-75, 75], boundary: pml}
    materials: {gold: {epsilon: -11.685-1.2672j}}
    objects: [{type: sphere, center: [0, 0, 1.7], radius: 50, material: gold}]
    sources: {w: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}}
    monitors: {cs: {type: scattering}})";
  const std::string grid = GENERATE("", "\n    grid: {step: 6.25}");
  const Row row = solve(scene + grid, SolverKind::iterative).rows[0];
  const double area = kPi * 50 * 50;
  CHECK(real(row, "cs.extinction") / area == Approx(0.542).epsilon(0.02));
  CHECK(real(row, "cs.scattering") / area == Approx(0.405).epsilon(0.02));
}

TEST_CASE("curved metal: the iteration solves a sphere of a very good conductor") {
  const Row row = solve(R"(
    wavelength: 1
    domain:
      x: {range: [-0.15, 0.15], boundary: pml, symmetry: true}
      y: {range: [-0.15, 0.15], boundary: pml, symmetry: true}
      z: {range: [-0.15, 0.15], boundary: pml}
    materials: {m: {epsilon: 1-1e8j}}
    objects: [{type: sphere, center: [0, 0, 0], radius: 0.08, material: m}]
    sources: {w: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}}
    monitors: {cs: {type: scattering}})",
                        SolverKind::iterative)
                      .rows[0];
  CHECK(real(row, "cs.scattering") == Approx(exact_conducting_sphere(0.08)).epsilon(0.02));
}

TEST_CASE("curved metal: both methods and both solvers have the same equations") {
  const std::string scene = metal_rod(constant_metal(kGoldAt633));
  const Report direct = solve(scene, SolverKind::umfpack);
  for (const Report& other : {solve(scene, SolverKind::iterative), step(scene)}) {
    CHECK(difference(other, direct, "width.scattering") < 1e-3);
    CHECK(difference(other, direct, "width.absorption") < 2e-3);
  }
}

TEST_CASE("curved metal: a Drude rod follows the Mie series from metal to glass") {
  std::string scene = metal_rod("{epsilon: 1.3, epsilon_terms: {type: drude, frequency: 3e8, damping: 2e7}}");
  scene = replaced(scene, "wavelength: 1", "frequency: [0.7e8, 1e8, 1.3e8, 5e8, 7e8]");
  for (const Row& row : solve(scene).rows) {
    const double f = row.frequency;
    const double wavelength = kSpeedOfLight / f;
    const RodWidths exact = exact_rod(0.08 / wavelength, 1.3 - 9e16 / (f * Complex(f, -2e7)), false);
    CAPTURE(f);
    CHECK(real(row, "width.scattering") == Approx(exact.scattering * wavelength).epsilon(0.03));
    CHECK(real(row, "width.absorption") == Approx(exact.absorption * wavelength).epsilon(0.04));
  }
  CHECK(warns_of(step(scene + "\n  time: {steps: 2000}"), "differs little from its surroundings"));
}

TEST_CASE("curved metal: a gap of under a cell is not shorted") {
  // Far below their plasmons, two rods of radius r whose centres are 2r cosh(u) apart have the polarisability
  // of one times 2 sinh²(u) Σ 1/sinh²(nu), by the method of images.
  const auto width = [](const std::string& objects) {
    return real(solve_row(filled(R"(
      wavelength: 2000
      domain: {x: {range: [-28, 28], boundary: pml}, y: {range: [-16, 16], boundary: pml}}
      grid: {step: 1}
      materials: {m: {epsilon: -2000-10j}}
      objects: $objects
      sources: {w: {type: plane_wave, direction: +y, polarization: [1, 0, 0]}}
      monitors: {width: {type: scattering}})",
                                 {{"objects", objects}})),
                "width.scattering");
  };
  const auto rod = [](double x) {
    return "{type: cylinder, axis: z, center: [" + number(x) + ", 0.2, 0], radius: 10, material: m}";
  };
  const double single = width("[" + rod(0) + "]");
  const auto [gap, shift] = GENERATE(table<double, double>({{0.5, 0}, {0.5, 0.5}, {0.8, 0.2}, {1.2, 0.5}}));
  const double u = std::acosh(1 + gap / 20);
  double ratio = 0;
  for (int n = 1; n < 100; ++n) ratio += 2 * std::pow(std::sinh(u) / std::sinh(n * u), 2);
  const double pair = width("[" + rod(shift - 10 - gap / 2) + ", " + rod(shift + 10 + gap / 2) + "]");
  CAPTURE(gap, shift);
  CHECK(std::sqrt(pair / single) == Approx(ratio).epsilon(0.02));
}

/// A disc with its faces on grid lines, and a ball with vertices on its surface, in a closed box.
const std::string kMetalsInBox = R"(
  wavelength: 4
  domain: {x: {range: [-1, 1], boundary: pec}, y: {range: [-1, 1], boundary: pec}, z: {range: [-1, 1], boundary: pec}}
  grid: {step: 0.1}
  materials:
    m: {epsilon: $metal, epsilon_terms: {type: drude, frequency: 3e8}}
    around: {epsilon: $around}
  background: around
  objects:
    - {type: cylinder, axis: z, center: [0, 0, 0], radius: 0.68, length: 0.4, material: m}
    - {type: sphere, center: [0, 0, 0], radius: 0.5, material: m}
)";

const std::string kTiltedCrystal = "[[2, 0.5, 0.3], [0.5, 1.5, 0.2], [0.3, 0.2, 3]]";

TEST_CASE("curved metal: a mirror-symmetric body scatters symmetrically") {
  const Row row = solve_row(filled(kMetalsInBox, {{"metal", "1-1j"}, {"around", "1"}}) + R"(
  sources: {d: [{type: dipole, at: [0.8, 0.8, 0], moment: [1, 1, 0]}]}
  monitors:
    a: {type: probe, at: [0.7, 0.1, 0.25]}
    b: {type: probe, at: [0.1, 0.7, -0.25]})");
  const ComplexVector a = vector(row, "a.E");
  const ComplexVector b = vector(row, "b.E");
  CHECK(length(a - ComplexVector{b[1], b[0], -b[2]}) < 1e-5 * length(a));
}

TEST_CASE("curved metal: a closed box keeps its energy") {
  const auto [metal, around, time] = GENERATE(table<std::string, std::string, std::string>(
      {{"1", "1", ""}, {"1", "1", "step: 0.057 m/c0, "}, {kTiltedCrystal, kTiltedCrystal, ""}}));
  const Report report = step(filled(kMetalsInBox + R"(
  time: {$time steps: 3000, precision: double, pulse: {type: modulated_gaussian, width: 1 m/c0}}
  sources: {d: {type: dipole, at: [0.45, 0.2, -0.3], moment: [1, 2, 3]}}
  monitors: {stored: {type: energy, every: 50}})",
                                    {{"metal", metal}, {"around", around}, {"time", time}}));
  const std::vector<double>& energy = trace(report, "stored.energy_t").values;
  const auto [least, most] = std::minmax_element(energy.begin() + std::ssize(energy) / 4, energy.end());
  CAPTURE(metal, time);
  CHECK(*most / *least - 1 < 1e-9);
  CHECK(warns_of(report, "less accurate") == !time.empty());
}

TEST_CASE("curved metal: a rod in a crystal is reciprocal under both solvers") {
  const std::string scene = R"(
    wavelength: 1
    domain: {x: {range: [-0.16, 0.16], boundary: pml}, y: {range: [-0.16, 0.16], boundary: pml}}
    grid: {step: 0.008}
    materials: {m: {epsilon: -12-1j}, crystal: {epsilon: )" +
                            kTiltedCrystal + R"(}}
    objects:
      - {type: box, x: [-0.1, 0.1], y: [-0.1, 0.03], material: crystal}
      - {type: cylinder, axis: z, center: [0.001, 0.003, 0], radius: 0.07, material: m}
    sources:
      a: {type: dipole, at: [0.12, 0.02, 0], moment: [1, 0, 0]}
      b: {type: dipole, at: [-0.03, -0.12, 0], moment: [0, 0, 1]}
    monitors: {a: {type: probe, at: [0.12, 0.02, 0]}, b: {type: probe, at: [-0.03, -0.12, 0]}})";
  const Complex forward = vector(solve(scene, SolverKind::umfpack).rows[0], "b.E")[2];
  const Complex backward = vector(solve(scene, SolverKind::iterative).rows[1], "a.E")[0];
  CHECK(std::abs(backward / forward - 1.0) < 1e-4);
}

}  // namespace
}  // namespace afdfd::test
