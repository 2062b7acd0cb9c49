// Features that meet in one scene: shapes with metals and data, and monitors with layers and magnetic
// dipoles.

#include "support/exact.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

TEST_CASE("a magnetic dipole has a Purcell factor of 1 in free space, and that of its image above a mirror") {
  const std::string scene = R"(
wavelength: 1
domain:
  x: {range: [-0.25, 0.25], boundary: pml, symmetry: true}
  y: {range: [-0.25, 0.25], boundary: pml, symmetry: true}
  z: {range: [0, 0.5], boundary: [$floor, pml]}
grid: {step: 0.025}
sources: {loop: {type: magnetic_dipole, at: [0, 0, 0.2], moment: [0, 0, 1]}}
monitors: {emitted: {type: emission}, far: {type: far_field, theta: 90, phi: 0}})";
  const double x = 4 * kPi * 0.2;
  for (const bool in_time : {false, true}) {
    const auto row_with = [&](const char* floor) {
      const std::string text = filled(scene, {{"floor", floor}});
      return (in_time ? step(text) : solve(text)).rows[0];
    };
    const Row free = row_with("pml");
    CHECK(real(free, "emitted.purcell") == Approx(1).margin(2e-3));
    CHECK(real(free, "far.peak_directivity") == Approx(1.5).epsilon(0.01));
    CHECK(real(row_with("pec"), "emitted.purcell") ==
          Approx(1 - 3 * (std::sin(x) / x - std::cos(x)) / (x * x)).epsilon(0.01));
  }
}

TEST_CASE("a gold rod absorbs what Mie says, whichever way its shape is written") {
  const std::string shape =
      GENERATE("type: cylinder, axis: z, center: [0, 0, 0], radius: 0.08",
               "type: cylinder, axis: x, center: [0, 0, 0], radius: 0.08, rotate: {y: 90}",
               "type: formula, inside: x^2 + y^2 < 0.08^2");
  const Row row = solve_row(filled(R"(
wavelength: 1
domain:
  x: {range: [-0.15, 0.15], boundary: pml}
  y: {range: [-0.15, 0.15], boundary: pml}
grid: {step: 0.005}
materials: {gold: {epsilon: -11.685-1.2672j}}
objects: [{$shape, material: gold, name: rod}]
sources: {wave: {type: plane_wave, direction: +x, polarization: [0, 1, 0]}}
monitors: {cs: {type: scattering}, loss: {type: absorption}})",
                                   {{"shape", shape}}));
  const RodWidths exact = exact_rod(0.08, {-11.685, -1.2672}, false);
  CHECK(real(row, "cs.scattering") == Approx(exact.scattering).epsilon(0.01));
  CHECK(real(row, "loss.objects.rod.cross_section") == Approx(exact.absorption).epsilon(0.015));
}

// Each pair differs by far less than the tolerance in truth, but falls on the grid in another way.
TEST_CASE(
    "a metal's result does not leap when its surface meets the grid's lines, or an unseen element changes") {
  const auto absorption = [](const std::string& metal, const std::string& shape) {
    return real(solve_row(filled(R"(
length_unit: nm
wavelength: 633
domain:
  x: {range: [-70, 70], boundary: pml}
  z: {range: [-70, 70], boundary: pml}
grid: {step: 7}
materials: {metal: $metal}
objects: [{$shape, material: metal}]
sources: {wave: {type: plane_wave, direction: +z, polarization: p}}
monitors: {cs: {type: scattering}, fields: none})",
                                 {{"metal", metal}, {"shape", shape}})),
                "cs.absorption");
  };
  const std::string rod = "type: cylinder, axis: y, center: [0, 0, 0], radius: 49";
  const std::string gold = "{epsilon: -11.685-1.2672j}";
  const std::string tilted = "{epsilon: [-33-1.5j, -20-1j, -13.7-0.3j], rotate: {y: 45}}";
  CHECK(absorption(tilted, rod) == Approx(absorption(tilted, rod + ".01")).epsilon(0.02));
  CHECK(absorption("{epsilon: [-11.685-1.2672j, 2, -11.685-1.2672j]}", rod) ==
        Approx(absorption(gold, rod)).epsilon(1e-6));
}

// With the mean of gold and air along its edges, which is near -2, the block would resonate, and differ by a
// third.
TEST_CASE("a gold block absorbs nearly the same on a coarse grid as on one twice as fine") {
  const std::string scene = R"(
length_unit: nm
wavelength: 633
domain:
  x: {range: [-49, 49], boundary: pml, symmetry: true}
  y: {range: [-49, 49], boundary: pml, symmetry: true}
  z: {range: [-49, 49], boundary: pml}
grid: {step: $step}
materials: {gold: {epsilon: -11.685-1.2672j}}
objects: [{type: box, x: [-35, 35], y: [-35, 35], z: [-21, 21], material: gold}]
sources: {wave: {type: plane_wave, direction: +z, polarization: p}}
monitors: {cs: {type: scattering}, fields: none})";
  const std::string coarse = filled(scene, {{"step", "7"}});
  const Report solved = solve(coarse, SolverKind::iterative);
  CHECK(difference(solved, solve(filled(scene, {{"step", "3.5"}}), SolverKind::iterative), "cs.absorption") <
        0.06);
  CHECK(difference(step(coarse), solved, "cs.absorption") < 1e-3);
}

TEST_CASE("a dipole on an object's surface emits as it does just outside") {
  const std::string scene = R"(
wavelength: 1
domain:
  x: {range: [-0.3, 0.3], boundary: pml}
  z: {range: [-0.3, 0.3], boundary: pml}
grid: {step: 0.01}
materials: {cover: {index: 1.2}, glass: {index: 2}}
objects: [{type: box, z: [0, .inf], material: cover}, {type: box, z: [-.inf, 0], material: glass}]
sources: {dipole: {type: dipole, at: [0, 0, $height], moment: [0, 0, 1]}}
monitors: {emitted: {type: emission}})";
  const Report on = solve(filled(scene, {{"height", "0"}}));
  const Report above = solve(filled(scene, {{"height", "1e-7"}}));
  CHECK(difference(on, above, "emitted.purcell") < 1e-5);
  // In 2D the reference feels its medium only through the grid's dispersion: by 1e-4 between these and
  // vacuum.
  CHECK(difference(on, above, "emitted.reference") < 1e-8);
}

TEST_CASE("a metal shell that is under two cells thick gets a warning") {
  const std::string scene = R"(
wavelength: 1
domain:
  x: {range: [-0.15, 0.15], boundary: pml}
  y: {range: [-0.15, 0.15], boundary: pml}
grid: {step: 0.01}
materials: {gold: {epsilon: -11.685-1.2672j}}
objects:
  - {type: cylinder, axis: z, center: [0, 0, 0], radius: 0.1, material: gold}
  - {type: cylinder, axis: z, center: [0, 0, 0], radius: 0.084, material: vacuum}
sources: {wave: {type: plane_wave, direction: +x, polarization: [0, 1, 0]}})";
  CHECK(warns_of(solve(scene), "thinner than two cells"));
  CHECK_FALSE(warns_of(solve(replaced(scene, "0.084", "0.07")), "thinner than"));
}

TEST_CASE("above a ground plane, the pattern of a lit rod carries the power that it scatters") {
  const Row row = solve_row(R"(
wavelength: 1
domain:
  x: {range: [-0.5, 0.5], boundary: pml}
  z: {range: [0, 0.8], boundary: [pec, pml]}
grid: {step: 0.025}
materials: {rod: {epsilon: 4-0.3j}}
objects: [{type: cylinder, axis: y, center: [0.1, 0, 0.3], radius: 0.2, material: rod}]
sources: {wave: {type: plane_wave, direction: -z, theta: 25, polarization: s}}
monitors: {cs: {type: scattering}, far: {type: far_field}, loss: {type: absorption}})");
  CHECK(2 * kVacuumImpedance * real(row, "far.power") == Approx(real(row, "cs.scattering")).epsilon(5e-3));
  CHECK(real(row, "loss.cross_section") == Approx(real(row, "cs.absorption")).epsilon(1e-6));
}

TEST_CASE("an object that carries its material turns a bias and measured data with it") {
  const std::string scene = R"(
wavelength: 0.6 um
length_unit: um
domain: {z: {range: [-0.3, 0.3], boundary: pml}}
materials:
  m:
    index: [{file: "$data/calcite-e.yml"}, {file: "$data/calcite-o.yml"}, 1.2]
    epsilon_terms: {type: plasma, frequency: 200 THz, cyclotron_frequency: 100 THz, direction: [1, 0, 1]}
    $of_material
objects: [{type: box, z: [-0.2, 0.2], material: m $of_object}]
sources: {wave: {type: plane_wave, direction: +z, theta: 30, polarization: p}}
monitors: {rt: {type: diffraction}})";
  const auto turned = [&](const char* of_material, const char* of_object) {
    return solve(filled(scene, {{"data", AFDFD_SOURCE_DIR "/scenes/materials"},
                                {"of_material", of_material},
                                {"of_object", of_object}}));
  };
  const Report wanted = turned("rotate: [{z: 35}]", "");
  CHECK(difference(turned("", ", rotate: {z: 35}, carry_material: true"), wanted, "rt.transmitted.0,0.E") <
        1e-10);
  CHECK(difference(turned("", ""), wanted, "rt.transmitted.0,0.E") > 0.05);
}

TEST_CASE("a film of measured gold under a band of pulses scatters nothing") {
  const Report report = step(filled(R"(
wavelength: {from: 0.6, to: 0.8, count: 5}
length_unit: um
domain:
  x: {range: [-0.1, 0.1], boundary: pml}
  z: {range: [-0.15, 0.15], boundary: pml}
grid: {step: 0.01}
materials: {gold: {index: {file: "$data/gold.yml"}}, silica: {index: {file: "$data/silica.yml"}}}
objects: [{type: box, z: [0, .inf], material: silica}, {type: box, z: [-0.045, 0], material: gold}]
sources: {wave: {type: plane_wave, direction: -z, theta: 45, polarization: p}}
monitors: {rest: {type: probe, at: [0, 0, -0.08], field: scattered}, all: {type: probe, at: [0, 0, -0.08]}})",
                                    {{"data", AFDFD_SOURCE_DIR "/scenes/materials"}}));
  for (const Row& row : report.rows)
    CHECK(length(vector(row, "rest.E")) < 1e-4 * length(vector(row, "all.E")));
}

}  // namespace
}  // namespace afdfd::test
