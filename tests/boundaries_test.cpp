// The PML, walls and perfect conductors.

#include "support/exact.hpp"
#include "support/random_media.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

const std::string kRidges = R"(
wavelength: 1
domain:
  x: {range: [0, $period], boundary: periodic}
  z: {range: [-0.5, 0.8], boundary: pml}
grid: {step: 0.02}
materials: {m: {epsilon: [2, 2.5, 3], rotate: [{x: 30}]}}
objects: [{type: box, x: [0.1, 0.3], z: [0, 0.3], material: m}]
sources:
  s: {type: plane_wave, direction: +z, theta: $theta, polarization: s}
  p: {type: plane_wave, direction: +z, theta: $theta, polarization: p}
monitors: {rt: {type: diffraction}})";

TEST_CASE("the PML keeps R + T = 1 at 85 degrees") {
  const Report report = solve(filled(kRidges, {{"period", GENERATE("0.4", "0.8", "1.7")}, {"theta", "85"}}));
  for (const Row& row : report.rows) CHECK(std::abs(real(row, "rt.A")) < 1e-4);
}

TEST_CASE("an order at exactly grazing gives finite results and a warning") {
  const auto [period, theta] = GENERATE(table<std::string, std::string>({{"1", "0"}, {"2/3", "30"}}));
  const Report report = solve(filled(kRidges, {{"period", period}, {"theta", theta}}));
  CHECK(warns_of(report, "grazing"));
  for (const Row& row : report.rows) CHECK(std::abs(real(row, "rt.A")) < 1e-2);
}

TEST_CASE("a hyperbolic medium at the PML gives a warning") {
  CHECK(warns_of(solve(R"(
wavelength: 1
domain: {x: {range: [-0.3, 0.3], boundary: pml}, y: {range: [-0.3, 0.3], boundary: pml}}
materials: {m: {epsilon: [2, -1-0.1j, 2]}}
background: m
sources: {d: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}})"),
                 "backward waves"));
}

TEST_CASE("a wall acts as a mirror") {
  const bool electric = GENERATE(true, false);
  const Side side = GENERATE(0, 1);
  const double sign = side == 0 ? 1 : -1;
  const auto field = [&](const std::string& x_axis, const std::string& sources) {
    return solve_row(filled(R"(
wavelength: 1
parameters: {s: $sign}
domain: {x: $x, y: {range: [-0.4, 0.4], boundary: pml}}
grid: {step: 0.04, pml_cells: 30}
materials: {m: {epsilon: [2, 3, 4], mu: [1.5, 1, 2], rotate: [{x: 40}]}}
objects: [{type: box, x: [-0.17, 0.17], y: [-0.13, 0.21], material: m}]
sources: {d: [{type: dipole, at: [0.013*s, -0.1, 0], moment: [1, 2, 3]}$image]}
monitors: {far: {type: probe, at: [0.3*s, 0.2, 0]}, wall: {type: probe, at: [0, 0.1, 0]}})",
                            {{"sign", number(sign)}, {"x", x_axis}, {"image", sources}}));
  };
  const std::string wall = electric ? "pec" : "pmc";
  const Row half = field(side == 0 ? "{range: [0, 0.4], boundary: [" + wall + ", pml]}"
                                   : "{range: [-0.4, 0], boundary: [pml, " + wall + "]}",
                         "");
  const Row whole = field("{range: [-0.4, 0.4], boundary: pml}",
                          fmt::format(", {{type: dipole, at: [-0.013*s, -0.1, 0], moment: {}}}",
                                      electric ? "[1, -2, -3]" : "[-1, 2, 3]"));
  for (const char* path : {"far.E", "far.H", "wall.E", "wall.H"}) {
    CAPTURE(electric, side, path);
    CHECK(length(vector(half, path) - vector(whole, path)) < 1e-6 * length(vector(whole, path)));
  }
}

TEST_CASE("a conductor reflects with the phase of its true place") {
  const auto [boundary, object, place, sign] = GENERATE(table<std::string, std::string, double, double>(
      {{"[pml, pec]", "", 0.5, -1},
       {"[pml, pmc]", "", 0.5, 1},
       {"pml", "{type: box, z: [0.2, .inf], material: pec}", 0.2, -1},
       {"pml", "{type: box, z: [0.2, 0.2], material: pec}", 0.2, -1},
       {"pml", "{type: box, z: [0.2013, 0.3], material: pec}", 0.2013, -1}}));
  const Row row = solve_row(filled(R"(
wavelength: 1
domain: {z: {range: [-0.5, 0.5], boundary: $boundary}}
grid: {step: 0.004}
objects: [$object]
sources: {w: {type: plane_wave, direction: +z, theta: 60, polarization: s}}
monitors: {rt: {type: diffraction}})",
                                   {{"boundary", boundary}, {"object", object}}));
  CAPTURE(boundary, object);
  CHECK(std::abs(row.value("rt.reflected.0,0.E.1") - sign * std::exp(-2 * kPi * kJ * place)) < 1e-4);
  CHECK(std::abs(real(row, "rt.T")) < 1e-12);
}

const std::string kRod = R"(
wavelength: 1
domain: {x: {range: [-0.5, 0.5], boundary: pml}, y: {range: [-0.5, 0.5], boundary: pml}}
grid: {step: $step}
materials: {glass: {index: 2}}
objects: [{type: cylinder, axis: z, center: [0.013, -0.021, 0], radius: 0.33, material: $material}]
sources:
  along: {type: plane_wave, direction: [3, 1, 0], polarization: [0, 0, 1]}
  across: {type: plane_wave, direction: [3, 1, 0], polarization: [-1, 3, 0]}
monitors: {width: {type: scattering}})";

TEST_CASE("curved surfaces converge to the Mie series at second order") {
  const auto [material, epsilon] = GENERATE(table<std::string, double>({{"pec", kInfinity}, {"glass", 4}}));
  const double step = GENERATE(1.0 / 40, 1.0 / 80, 1.0 / 160);
  for (const Row& row : solve(filled(kRod, {{"step", number(step)}, {"material", material}})).rows) {
    CAPTURE(material, step, row.source);
    const double exact = exact_rod(0.33, epsilon, row.source == "along").scattering;
    CHECK(std::abs(real(row, "width.scattering") / exact - 1) < std::pow(2 * kPi * step, 2));
    CHECK(std::abs(real(row, "width.absorption")) < 1e-8);
  }
}

TEST_CASE("a quarter of a conducting sphere between walls scatters a quarter of Mie's cross section") {
  const Row row = solve_row(R"(
wavelength: 1
domain:
  x: {range: [0, 0.3], boundary: [pec, pml]}
  y: {range: [0, 0.3], boundary: [pmc, pml]}
  z: {range: [-0.3, 0.3], boundary: pml}
grid: {step: 0.03, pml_cells: 7}
objects: [{type: sphere, center: [0, 0, 0], radius: 0.2, material: pec}]
sources: {w: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}}
monitors: {cs: {type: scattering}})");
  CHECK(std::abs(4 * real(row, "cs.scattering") / exact_conducting_sphere(0.2) - 1) < 0.02);
}

TEST_CASE("a wall carved from a conductor stays closed") {
  const auto [grid, outer, inner] = GENERATE(table<std::string, std::string, std::string>(
      {{"{step: 0.025}", "box, x: [-0.305, 0.305], y: [-0.31, 0.31]",
        "box, x: [-0.295, 0.295], y: [-0.302, 0.302]"},
       {"{}", "cylinder, axis: z, center: [0, 0, 0], radius: 0.3",
        "cylinder, axis: z, center: [0, 0, 0], radius: 0.28"}}));
  const std::string scene = filled(R"(
wavelength: 1
domain: {x: {range: [-0.5, 0.5], boundary: pml}, y: {range: [-0.5, 0.5], boundary: pml}}
objects: [{type: $outer, material: pec}, {type: $inner, material: vacuum}]
sources: {w: {type: plane_wave, direction: +x, polarization: [0, 1, 1]}}
monitors: {inside: {type: probe, at: [0.05, 0.02, 0]}}
grid: )",
                                   {{"outer", outer}, {"inner", inner}});
  CHECK(length(vector(solve_row(scene + grid), "inside.E")) < 1e-9);
  CHECK(warns_of(solve(scene + "{step: 0.02}"), outer.starts_with("box") ? "cannot resolve" : "leaks"));
}

const std::string kSmallRod = R"(
wavelength: 1
domain: {x: {range: [-2*$r, 2*$r], boundary: pml}, y: {range: [-2*$r, 2*$r], boundary: pml}}
materials: {m: {epsilon: $epsilon}}
objects: [{type: cylinder, axis: z, center: [0.06*$r, -0.14*$r, 0], radius: $r, material: m}]
sources: {w: {type: plane_wave, direction: +x, polarization: [0, 1, 0]}}
monitors: {width: {type: scattering}}
)";

TEST_CASE("the default grid gets tiny rods and metal rods near the Mie series") {
  const auto [radius, epsilon] = GENERATE(
      table<double, Complex>({{1e-4, {4, -1}}, {0.01, {4, -1}}, {0.05, {-18, -0.5}}, {0.1, {-40, -0.5}}}));
  const Row row = solve_row(filled(kSmallRod, {{"r", number(radius)}, {"epsilon", yaml(epsilon)}}));
  const RodWidths exact = exact_rod(radius, epsilon, false);
  CAPTURE(radius, epsilon);
  CHECK(std::abs(real(row, "width.scattering") / exact.scattering - 1) < 0.04);
  CHECK(std::abs(real(row, "width.absorption") / exact.absorption - 1) < 0.05);
}

TEST_CASE("a PML too thin for a near field gives a warning") {
  CHECK(warns_of(solve(filled(kSmallRod, {{"r", "1e-4"}, {"epsilon", "4"}}) + "grid: {pml_cells: 10}"),
                 "too thin"));
}

TEST_CASE("a strip grating and its complement obey Babinet's principle") {
  const auto reflectance = [](const std::string& strip, const std::string& polarization) {
    return real(solve_row(filled(R"(
wavelength: 1
domain: {x: {range: [0, 0.6], boundary: periodic}, z: {range: [-0.3, 0.3], boundary: pml}}
grid: {step: 0.003}
objects: [{type: box, x: $strip, z: [0, 0], material: pec}]
sources: {w: {type: plane_wave, direction: +z, polarization: $e}}
monitors: {rt: {type: diffraction}})",
                                 {{"strip", strip}, {"e", polarization}})),
                "rt.R");
  };
  CHECK(std::abs(reflectance("[0, 0.21]", "s") + reflectance("[0.21, 0.6]", "p") - 1) < 0.02);
}

}  // namespace
}  // namespace afdfd::test
