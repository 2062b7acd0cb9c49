#include "core/degrees.hpp"
#include "grid/choose_grid.hpp"
#include "model/placement.hpp"
#include "support/exact.hpp"
#include "support/meshes.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

const char* const kObjectsInPlane = R"(
wavelength: 1
domain:
  x: {range: [-0.5, 0.5], boundary: pml}
  y: {range: [-0.5, 0.5], boundary: pml}
grid: {step: 0.0125, pml_cells: 10}
materials:
  bead: {epsilon: 3-0.5j}
  graded: {epsilon: [2 + 3*x, 3, 2.5 - 2*y], conductivity: [0.002, 0, 0]}
objects: [$objects]
sources: {wave: {type: plane_wave, direction: +x, polarization: s}}
monitors: {cs: {type: scattering}, fields: none})";

const char* const kObjectsInSpace = R"(
wavelength: 1
domain:
  x: {range: [-0.3, 0.3], boundary: pml, symmetry: true}
  y: {range: [-0.3, 0.3], boundary: pml, symmetry: true}
  z: {range: [-0.3, 0.3], boundary: pml}
grid: {step: 0.025, pml_cells: 8}
materials: {bead: {epsilon: 3-0.5j}}
objects: [$objects]
sources: {wave: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}}
monitors: {cs: {type: scattering}, fields: none})";

std::string in_plane(const std::string& objects) { return filled(kObjectsInPlane, {{"objects", objects}}); }
std::string in_space(const std::string& objects) { return filled(kObjectsInSpace, {{"objects", objects}}); }
double extinction_of(const std::string& scene) { return real(solve_row(scene), "cs.extinction"); }

void check_ratio(double found, double expected, double tolerance) {
  INFO(found << " against " << expected);
  CHECK(std::abs(found / expected - 1) < tolerance);
}

TEST_CASE("objects: a sphere from a mesh or a formula scatters as the built-in one and Mie's") {
  constexpr double kMie = 0.1819308;
  const double built_in =
      extinction_of(in_space("{type: sphere, center: [0, 0, 0], radius: 0.2, material: bead}"));
  // These facets hold 0.1% less than the sphere.
  const double mesh = extinction_of(in_space(
      "{type: mesh, material: bead, file: " + saved_stl(binary_stl(sphere_triangles(0.2, 64))) + "}"));
  check_ratio(mesh, built_in, 2e-3);
  check_ratio(mesh, kMie, 0.005);
  check_ratio(extinction_of(in_space("{type: formula, inside: x^2 + y^2 + z^2 < 0.04, material: bead}")),
              built_in, 2e-4);
}

TEST_CASE("objects: a box from a mesh or a prism is the built-in one") {
  const std::string material = GENERATE("bead", "pec");
  const auto scene = [&](const std::string& keys) {
    return replaced(in_space("{" + keys + ", material: " + material + "}"), "step: 0.025",
                    "cells_per_wavelength: 7");
  };
  const double built_in =
      extinction_of(scene("type: box, x: [-0.1, 0.1], y: [-0.17, 0.17], z: [-0.13, 0.08]"));
  const std::string file = saved_stl(text_stl(box_triangles({{{-0.1, 0.1}, {-0.17, 0.17}, {-0.13, 0.08}}})));
  check_ratio(extinction_of(scene("type: mesh, file: " + file)), built_in, 1e-7);
  check_ratio(
      extinction_of(scene("type: prism, height: 0.21, rotate: {z: 90}, translate: [0, 0, -0.13], vertices: "
                          "[[-0.17, -0.1, 0], [-0.17, 0.1, 0], [0.17, 0.1, 0], [0.17, -0.1, 0]]")),
      built_in, 1e-7);
}

TEST_CASE("objects: a small ellipsoid has its quasi-static polarisability") {
  // The depolarisation factors of a spheroid twice as long as it is wide.
  const double e = std::sqrt(0.75);
  const double along = (1 - e * e) / (e * e) * (std::atanh(e) / e - 1);
  const auto [angle, factor] = GENERATE_COPY(std::pair(0, along), std::pair(90, (1 - along) / 2));
  const std::string scene = in_space(fmt::format(
      "{{type: ellipsoid, center: [0, 0, 0], radii: [0.24, 0.12, 0.12], rotate: {{y: {}}}, material: bead}}",
      angle));
  const Complex contrast(2, -0.5);
  const double volume = 4 * kPi / 3 * 0.24 * 0.12 * 0.12;
  const Row row = solve_row(
      replaced(replaced(scene, "wavelength: 1", "wavelength: 30"), "0.025, pml_cells: 8", "0.0125"));
  // The cross section is k⁴ |α|² / 6π.
  check_ratio(std::sqrt(6 * kPi * real(row, "cs.scattering")) / std::pow(2 * kPi / 30, 2),
              std::abs(volume * contrast / (1.0 + factor * contrast)), 0.01);
}

TEST_CASE("objects: turning one with its material is turning the source back") {
  const std::string ellipse =
      "type: ellipsoid, center: [0, 0, 0], radii: [0.3, 0.15, .inf], material: graded";
  const double source_turned =
      extinction_of(replaced(in_plane("{" + ellipse + "}"), "direction: +x, polarization: s",
                             "direction: +x, theta: -35, polarization: p"));
  const auto turned = [&](const std::string& carries) {
    return replaced(
        in_plane("{" + ellipse +
                 ", rotate: {z: 35}, translate: [0.07, -0.05, 0], carry_material: " + carries + "}"),
        "polarization: s", "polarization: p");
  };
  check_ratio(extinction_of(turned("true")), source_turned, 3e-3);
  check_ratio(extinction_of("method: fdtd" + turned("true")), source_turned, 1e-2);
  CHECK(std::abs(extinction_of(turned("false")) / source_turned - 1) > 0.05);
}

TEST_CASE("objects: a carried material turns every tensor and bias") {
  const auto material = std::make_shared<Material>();
  material->at = [](const RealVector& /*position*/) {
    const Tensor along_x = Tensor::diagonal({1, 0, 0});
    const Pole pole{along_x, {1, 0, 1}, {2, 0, 0}};
    return Properties{along_x, along_x, along_x, false, {pole}, {pole}, {{along_x, nullptr}}};
  };
  const Properties turned = carried(material, Placement::turning(Tensor::rotation(2, 30), {}))->at({});
  const RealVector axis(cosd(30), 0.5, 0);
  for (const Tensor& tensor :
       {turned.epsilon, turned.mu, turned.conductivity, turned.epsilon_poles[0].strength,
        turned.mu_poles[0].strength, turned.measured[0].weight})
    CHECK(tensor.matches(Tensor::outer(to_complex(axis), to_complex(axis))));
  for (const Pole& pole : {turned.epsilon_poles[0], turned.mu_poles[0]})
    CHECK(length(pole.gyration - 2.0 * axis) < 1e-15);
}

TEST_CASE("objects: a hexagonal lattice is its copies listed") {
  const std::string rod =
      "type: prism, vertices: [[0, 0, 0], [0.12, 0, 0], [0, 0.09, 0]], material: graded, carry_material: "
      "true, rotate: {z: 20}";
  std::string listed;
  for (const int j : {0, 1}) {
    for (const int i : {0, 1, 2})
      listed +=
          fmt::format("{{{}, translate: [{}, {}, 0]}}, ", rod, -0.3 + 0.2 * i + 0.1 * j, 0.2 * sind(60) * j);
  }
  const std::string lattice =
      in_plane("{" + rod +
               ", translate: [-0.3, 0, 0], repeat: [{step: [0.2, 0, 0], count: 3}, "
               "{step: [0.1, 0.2*sind(60), 0], count: 2}]}, {type: box, material: vacuum, x: [0.4, 0.45]}");
  const Scene scene = parse_scene(lattice);
  REQUIRE(scene.objects.size() == 7);
  CHECK(scene.objects[5].name == "1");
  CHECK(scene.objects[6].name == "2");
  check_ratio(extinction_of(lattice),
              extinction_of(in_plane(listed + "{type: box, material: vacuum, x: [0.4, 0.45]}")), 1e-6);
}

TEST_CASE("objects: a conductor of any shape scatters as Mie says") {
  std::string corners;
  for (int n = 0; n < 180; ++n) corners += fmt::format("[{}, {}, 0], ", 0.2 * cosd(2 * n), 0.2 * sind(2 * n));
  const std::string keys = GENERATE_COPY(std::string("type: formula, inside: x^2 + y^2 < 0.04"),
                                         "type: prism, vertices: [" + corners + "]");
  const std::string scene = in_plane("{" + keys + ", material: pec}");
  check_ratio(extinction_of(scene), exact_rod(0.2, kInfinity, true).scattering, 5e-3);
  check_ratio(extinction_of("method: fdtd" + replaced(scene, "polarization: s", "polarization: p")),
              exact_rod(0.2, kInfinity, false).scattering, 1.5e-2);
}

TEST_CASE("objects: they wrap on a periodic axis") {
  const auto reflectance = [](const std::string& keys) {
    std::string scene =
        replaced(in_plane("{" + keys + ", material: bead}"), "y: {range: [-0.5, 0.5], boundary: pml}",
                 "y: {range: [-0.3, 0.3], boundary: periodic}");
    return real(solve_row(replaced(scene, "cs: {type: scattering}", "rt: {type: diffraction}")), "rt.R");
  };
  for (const std::string keys :
       {"type: ellipsoid, center: [0, 0, 0], radii: [0.1, 0.25, .inf], rotate: {z: 25}",
        "type: prism, vertices: [[0, -0.2, 0], [0.2, 0, 0], [0, 0.25, 0]]",
        "type: formula, inside: x^4 + y^4 < 0.2^4",
        "type: formula, inside: x < 0.1*cos(2*pi*y/0.6), x: [-0.2, .inf]"}) {
    INFO(keys);
    check_ratio(reflectance(keys + ", translate: [0, 0.25, 0]"), reflectance(keys), 1e-3);
  }
  CHECK(contains(refusal(replaced(in_plane("{type: box, x: [0, 0.1], rotate: {z: 10}, material: bead}"),
                                  "y: {range: [-0.5, 0.5], boundary: pml}",
                                  "y: {range: [-0.3, 0.3], boundary: periodic}")),
                 "slanted and has no end along y"));
}

TEST_CASE("objects: any shape may bound the total field") {
  const std::string scene =
      in_plane("{type: cylinder, axis: z, center: [0, 0, 0], radius: 0.15, material: bead}");
  const double usual = extinction_of(scene);
  for (const std::string region :
       {"{type: box, x: [-0.25, 0.25], y: [-0.25, 0.25], rotate: {z: 45}}",
        "{type: formula, inside: x^4 + y^4 < 0.01}",
        "{type: prism, vertices: [[-0.3, -0.4, 0], [0.45, 0, 0], [-0.3, 0.4, 0]]}"})
    check_ratio(extinction_of(replaced(scene, "polarization: s", "polarization: s, total_field: " + region)),
                usual, 1e-4);
}

TEST_CASE("objects: nothing may vary along a missing axis") {
  for (const std::string keys :
       {"type: cylinder, axis: z, center: [0, 0, 0], radius: 0.1, rotate: {x: 5}",
        "type: formula, inside: x < sin(z)", "type: ellipsoid, center: [0, 0, 0], radii: [1, 1, 9]",
        "type: box, x: [0, 1], repeat: {step: [1, 0, 1], count: 2}"})
    CHECK(contains(refusal(in_plane("{" + keys + ", material: bead}")), "'domain' has no z axis"));
  CHECK(contains(
      refusal(in_plane("{type: box, x: [0, 0.1], rotate: {x: 30}, material: graded, carry_material: true}")),
      "'domain' has no z axis"));
}

TEST_CASE("objects: the default grid has lines on flat faces, and cells within thin walls") {
  const auto grid_for = [](const std::string& keys) {
    return choose_grid(
        parse_scene(replaced(in_plane("{" + keys + ", material: bead}"), "step: 0.0125, ", "")));
  };
  const YeeGrid stepped = grid_for(
      "type: prism, vertices: [[-0.3, -0.3, 0], [0.3, -0.3, 0], [0.3, -0.123, 0], [-0.29, -0.123, 0], "
      "[-0.29, 0.3, 0], [-0.3, 0.3, 0]]");
  const double line = stepped[1].fractional_index(kNode, -0.123);
  CHECK(line == std::round(line));
  CHECK(stepped[0].width(stepped[0].cell_at(-0.295)) < 0.01 / 4);

  const std::string ring = "type: formula, inside: 'abs(hypot(x, y) - 0.2) < 0.005'";
  const YeeGrid round = grid_for(ring);
  CHECK(round[0].width(round[0].cell_at(0.14)) < 0.01 / 2);
  CHECK(warns_of(solve(in_plane("{" + ring + ", material: pec}")), "the conductor leaks"));
  CHECK(warns_of(solve(in_plane("{type: formula, inside: x^2 + y^2 < 4, material: vacuum}")),
                 "fills the whole domain"));
}

TEST_CASE("objects: a mirror plane notices one of many that is out of place") {
  const auto scene = [](const std::string& more) {
    const std::string rods =
        "{type: cylinder, axis: z, center: [-0.38, -0.38, 0], radius: 0.015, material: bead, "
        "repeat: [{step: [0.04, 0, 0], count: 20}, {step: [0, 0.04, 0], count: 20}]}";
    return replaced(in_plane(rods + more), "y: {range: [-0.5, 0.5], boundary: pml",
                    "y: {symmetry: true, range: [-0.5, 0.5], boundary: pml");
  };
  check_ratio(extinction_of(scene("")), extinction_of(replaced(scene(""), "symmetry: true, ", "")), 1e-7);
  CHECK(contains(
      refusal(
          scene(", {type: prism, vertices: [[0, 0.2, 0], [0.001, 0.2, 0], [0, 0.201, 0]], material: bead}")),
      "not symmetric"));
}

TEST_CASE("objects: very many thin conductors act as the grid lines nearest to them") {
  // Each strip lies a little off its line, by an amount of its own.
  const auto strips = [](const std::string& drift) {
    return extinction_of(
        in_plane(fmt::format("{{type: box, x: [-0.25, -0.25], y: [-0.3, -0.275], material: pec, repeat: "
                             "[{{step: [0.025, 0, 0], count: 20}}, "
                             "{{step: [{}, 0.05, 0], count: 12}}]}}",
                             drift)));
  };
  check_ratio(strips("0.0003"), strips("0"), 1e-7);
}

TEST_CASE("objects: air holes act as their effective crystal in time too") {
  RunOptions options;
  options.check = true;
  const Report report =
      run(read_scene(AFDFD_SOURCE_DIR "/scenes/air-holes.yaml", {{{"drilled", "1"}}, "fdtd"}), options);
  REQUIRE(report.verdicts.size() == 2);
  for (const Verdict& verdict : report.verdicts) CHECK(verdict.passed());
}

}  // namespace
}  // namespace afdfd::test
