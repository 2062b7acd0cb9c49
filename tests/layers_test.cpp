// Waves in layered and anisotropic backgrounds, against Fresnel's equations, the transfer matrix and images.

#include "core/degrees.hpp"
#include "support/exact.hpp"
#include "support/random_media.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

Report solve_by(Method method, const std::string& scene) {
  return method == Method::fdfd ? solve(scene) : step(scene + "\ntime: {precision: double, tolerance: 1e-7}");
}

/// Of any component, with H times η₀.
double largest_field(const Row& row, const std::string& monitor) {
  double largest = 0;
  for (const char* name : {"Ex", "Ey", "Ez", "Hx", "Hy", "Hz"}) {
    for (const Complex value : row.find(monitor + "." + name)->values)
      largest = std::max(largest, std::abs(value) * (name[0] == 'E' ? 1 : kVacuumImpedance));
  }
  return largest;
}

constexpr const char* kBareLayers = R"(
wavelength: 1
domain:
  x: {range: [-0.3, 0.3], boundary: pml}
  z: {range: [-0.4, 0.4], boundary: $ends}
grid: $grid
materials:
  glass: {index: 1.5}
  gold: {epsilon: -11.7-1.3j}
  ramp: {epsilon: 3 + 4*z}
  magnet: {epsilon: [2, 3, 4], mu: [1.5, 1.2, 1.1]}
  tilted: {epsilon: [2, 2.3, 2.6], mu: [1.2, 1.1, 1], rotate: [{x: 25}, {y: 40}], conductivity: 0.003}
background: $background
objects: $objects
sources: {wave: {type: plane_wave, $wave}}
monitors:
  cs: {type: scattering}
  rest: {type: fields, field: scattered})";

struct BareCase {
  const char* objects;
  const char* wave;
  const char* grid = "{step: 0.04}";
  const char* ends = "pml";
  const char* background = "vacuum";

  std::string scene() const {
    return filled(
        kBareLayers,
        {{"objects", objects}, {"wave", wave}, {"grid", grid}, {"ends", ends}, {"background", background}});
  }
};

TEST_CASE("bare layers scatter nothing") {
  const Method method = GENERATE(Method::fdfd, Method::fdtd);
  const BareCase bare = GENERATE(
      BareCase{"[{type: box, z: [0.013, .inf], material: glass}]", "direction: +z, polarization: s"},
      BareCase{"[{type: box, z: [0.013, .inf], material: glass}]",
               "direction: -z, theta: 60, polarization: p"},
      BareCase{"[{type: box, z: [0, .inf], material: glass}, {type: box, z: [-0.05, 0], material: gold}]",
               "direction: +z, theta: 35, phi: 20, polarization: rcp", "{cells_per_wavelength: 16}"},
      BareCase{
          "[{type: box, z: [-0.11, 0.17], material: ramp}, {type: box, z: [0.17, 0.25], material: magnet}]",
          "direction: +z, theta: 35, phi: 160, polarization: p"},
      BareCase{"[{type: box, x: [0.05, .inf], material: glass}]",
               "direction: +x, theta: 30, phi: 90, polarization: p"},
      BareCase{"[{type: box, z: [0.21, .inf], material: pec}]",
               "direction: +z, theta: 35, polarization: lcp"},
      BareCase{"[{type: box, z: [0.23, .inf], material: pec}]",
               "direction: +z, theta: 35, polarization: lcp"},
      BareCase{"[]", "direction: +z, theta: 35, polarization: lcp", "{step: 0.04}", "[pml, pec]"},
      BareCase{"[{type: box, z: [-0.4, -0.3], material: glass}]",
               "direction: -z, theta: 35, polarization: lcp", "{step: 0.04}", "[pmc, pml]"});
  INFO(method_name(method) << " " << bare.objects << " " << bare.wave);
  const Row row = solve_by(method, bare.scene()).rows[0];
  CHECK(largest_field(row, "rest") < 1e-6);
  CHECK(std::abs(real(row, "cs.extinction")) < 1e-6);
}

TEST_CASE("a tilted crystal on the total-field surface scatters nothing") {
  const BareCase bare =
      GENERATE(BareCase{"[{type: box, z: [-0.11, 0.17], material: tilted}]",
                        "direction: +z, theta: 35, phi: 20, polarization: p", "{step: 0.04, pml_cells: 16}"},
               BareCase{"[{type: box, z: [0, .inf], material: tilted}]", "direction: +z, polarization: s",
                        "{step: 0.04, pml_cells: 16}"});
  INFO(bare.objects << " " << bare.wave);
  CHECK(largest_field(solve(bare.scene()).rows[0], "rest") < 1e-8);
  CHECK(largest_field(solve(bare.scene(), SolverKind::iterative).rows[0], "rest") < 1e-8);
  CHECK(largest_field(solve_by(Method::fdtd, bare.scene()).rows[0], "rest") < 1e-4);
}

TEST_CASE("the field around a bare slab with open sides is the transfer matrix's") {
  Random random(GENERATE(1, 2));
  const Medium medium{random.general(), random.general()};
  const Row row = solve_row(filled(R"(
wavelength: 1
domain:
  x: {range: [-0.02, 0.02], boundary: pml}
  z: {range: [-0.5, 0.5], boundary: pml}
grid: {step: 0.004}
materials: {m: $medium}
objects: [{type: box, z: [-0.203, 0.15], material: m}]
sources: {wave: {type: plane_wave, direction: +z, theta: 40, phi: 30, polarization: s}}
monitors:
  before: {type: probe, at: [0, 0, -0.4]}
  behind: {type: probe, at: [0, 0, 0.4]})",
                                   {{"medium", yaml(medium)}}));
  const ComplexVector s{-sind(30), cosd(30), 0};
  const SlabResponse exact =
      exact_slab(medium, {-0.203, 0.15}, {sind(40) * cosd(30), sind(40) * sind(30), cosd(40)}, s);
  const Complex turn = std::polar(1.0, 2 * kPi * cosd(40) * 0.4);
  CHECK(length(vector(row, "before.E") - turn * s - exact.reflected / turn) < 2e-3);
  CHECK(length(vector(row, "behind.E") - exact.transmitted / turn) < 2e-3);
}

// A rod that is too thin to disturb the field absorbs k₀ ε″ |E|² for each unit of its area.
TEST_CASE("a faint rod on a substrate absorbs from Fresnel's standing wave, and beyond total reflection") {
  const Method method = GENERATE(Method::fdfd, Method::fdtd);
  const Report report = solve_by(method, R"(
wavelength: 1
domain:
  x: {range: [-0.3, 0.3], boundary: pml}
  z: {range: [-0.4, 0.3], boundary: pml}
grid: {step: 0.01}
materials: {glass: {index: 1.5}, soot: {epsilon: 1-0.02j}}
objects:
  - {type: box, z: [0, .inf], material: glass}
  - {type: box, x: [-0.02, 0.02], z: [-0.12, -0.1], material: soot}
sources:
  above: {type: plane_wave, direction: +z, theta: 30, polarization: s}
  below: {type: plane_wave, direction: -z, theta: 60, polarization: s}
monitors: {cs: {type: scattering}})");
  const double per_intensity = 2 * kPi * 0.02 * 0.04 * 0.02;
  const double in_glass = std::sqrt(2.25 - 0.25);
  const double r = (cosd(30) - in_glass) / (cosd(30) + in_glass);
  const double standing = std::norm(1.0 + r * std::polar(1.0, -4 * kPi * cosd(30) * 0.11));
  CHECK(real(report.rows[0], "cs.absorption") == Approx(per_intensity * standing).epsilon(5e-3));
  const double decay = std::sqrt(std::pow(1.5 * sind(60), 2) - 1);
  const double tail = std::norm(1.5 / Complex(0.75, -decay)) * std::exp(-4 * kPi * decay * 0.11);
  CHECK(real(report.rows[1], "cs.absorption") == Approx(per_intensity * tail / 1.5).epsilon(5e-3));
}

TEST_CASE("a rod above a mirror scatters as it and its image do, lit by the wave and its image") {
  const std::string scene = R"(
wavelength: 1
domain:
  x: {range: [-0.5, 0.5], boundary: pml}
  z: {range: [-0.7, $end], boundary: pml}
grid: {step: 0.025}
materials: {rod: {epsilon: 4-0.3j}}
objects:
  - {type: cylinder, axis: y, center: [0.1, 0, -0.3], radius: 0.2, material: rod}
  - $other
sources:
  wave:
    - {type: plane_wave, direction: +z, theta: 25, polarization: [0, 1, 0]}
    $image
monitors: {beside: {type: probe, at: [-0.3, 0, -0.2]}})";
  const Report mirrored = solve(
      filled(scene, {{"end", "0.1"}, {"other", "{type: box, z: [0, .inf], material: pec}"}, {"image", ""}}));
  const Report doubled = solve(filled(
      scene, {{"end", "0.7"},
              {"other", "{type: cylinder, axis: y, center: [0.1, 0, 0.3], radius: 0.2, material: rod}"},
              {"image", "- {type: plane_wave, direction: -z, theta: 25, polarization: [0, -1, 0]}"}}));
  CHECK(difference(mirrored, doubled, "beside.E") < 1e-4);
}

TEST_CASE(
    "a particle on a coated substrate is the same by every solver, with mirror planes, and over a band") {
  const std::string scene = R"(
wavelength: $band
domain:
  x: {range: [-0.2, 0.2], boundary: pml, symmetry: $mirrors}
  y: {range: [-0.2, 0.2], boundary: pml, symmetry: true}
  z: {range: [-0.3, 0.2], boundary: pml}
grid: {step: 0.05, pml_cells: 8}
materials: {glass: {index: 1.5}, coat: {index: 2}, bead: {epsilon: 3, conductivity: 0.01}}
objects:
  - {type: box, z: [0, .inf], material: glass}
  - {type: box, z: [0, 0.07], material: coat}
  - {type: box, x: [-0.1, 0.1], y: [-0.1, 0.1], z: [-0.2, 0], material: bead}
sources: {wave: {type: plane_wave, direction: +z, polarization: p}}
monitors: {cs: {type: scattering}})";
  const std::string one = filled(scene, {{"band", "1"}, {"mirrors", "true"}});
  const Report direct = solve(one);
  CHECK(difference(solve(filled(scene, {{"band", "1"}, {"mirrors", "false"}}), SolverKind::iterative), direct,
                   "cs.extinction") < 1e-7);
  const std::string band = filled(scene, {{"band", "{from: 1, to: 1.2, count: 21}"}, {"mirrors", "true"}});
  const Report swept = solve(band);
  CHECK(
      std::any_of(swept.rows.begin(), swept.rows.end(), [](const Row& row) { return !row.solved_in_full; }));
  CHECK(difference(step(band), swept, "cs.extinction") < 3e-3);
}

TEST_CASE("layers that a wave does not cross, or a step in them, are refused") {
  const auto refusal_of = [](const char* objects, const char* wave) {
    return refusal(BareCase{objects, wave}.scene());
  };
  CHECK(contains(refusal_of("[{type: box, z: [0, .inf], material: glass}]", "direction: +x, polarization: s"),
                 "flat layers that it crosses"));
  CHECK(contains(refusal_of("[{type: box, x: [0, .inf], z: [0, .inf], material: glass}]",
                            "direction: +z, polarization: s"),
                 "flat layers that it crosses"));
  CHECK(warns_of(
      solve(
          BareCase{"[{type: box, z: [0, .inf], material: gold}]", "direction: +z, polarization: s"}.scene()),
      "lossy"));
}

constexpr const char* kCrystalFace = R"(
wavelength: 1
domain: {z: {range: [-0.25, 0.25], boundary: pml}}
grid: {step: 0.005}
materials: {crystal: $crystal}
objects: [{type: box, z: [0, .inf], material: crystal}]
sources: {wave: {type: plane_wave, $wave}}
monitors: {rt: {type: diffraction}})";

Row at_crystal_face(const std::string& crystal, const std::string& wave, Method method = Method::fdfd) {
  return solve_by(method, filled(kCrystalFace, {{"crystal", crystal}, {"wave", wave}})).rows[0];
}

// With the optic axis in the plane of incidence, p has the impedance Ex/η₀Hy = ±√((εzz - kx²)/(εxx εzz -
// εxz²)).
TEST_CASE("waves into and out of a tilted uniaxial crystal obey its Fresnel equations") {
  const Method method = GENERATE(Method::fdfd, Method::fdtd);
  const double tolerance = method == Method::fdfd ? 1e-4 : 5e-4;
  const std::string calcite = "{index: [1.658, 1.658, 1.486], rotate: [{y: 35}]}";
  const double ordinary = 1.658 * 1.658;
  const double extraordinary = 1.486 * 1.486;
  const double along_z = ordinary * std::pow(sind(35), 2) + extraordinary * std::pow(cosd(35), 2);
  const auto reflectance = [](double a, double b) { return std::pow((a - b) / (a + b), 2); };
  const auto of_p = [&](double kx) {
    return reflectance(std::sqrt(1 - kx * kx), std::sqrt((along_z - kx * kx) / (ordinary * extraordinary)));
  };
  const auto of_s = [&](double kx) {
    return reflectance(std::sqrt(1 - kx * kx), std::sqrt(ordinary - kx * kx));
  };

  const Row into = at_crystal_face(calcite, "direction: +z, theta: 40, polarization: rcp", method);
  CHECK(real(into, "rt.transmitted.0,0.slow") == Approx((1 - of_s(sind(40))) / 2).margin(tolerance));
  CHECK(real(into, "rt.transmitted.0,0.fast") == Approx((1 - of_p(sind(40))) / 2).margin(tolerance));
  CHECK(real(into, "rt.transmitted.0,0.s") == Approx(real(into, "rt.transmitted.0,0.slow")).margin(1e-9));

  const Row slow = at_crystal_face(calcite, "direction: -z, theta: 20, polarization: slow", method);
  CHECK(real(slow, "rt.R") == Approx(of_s(1.658 * sind(20))).margin(tolerance));
  const double to_axis = 180 - 20 - 35;
  const double index =
      1 / std::sqrt(std::pow(cosd(to_axis), 2) / ordinary + std::pow(sind(to_axis), 2) / extraordinary);
  for (const char* name : {"fast", "p"}) {
    const Row fast =
        at_crystal_face(calcite, std::string("direction: -z, theta: 20, polarization: ") + name, method);
    CHECK(real(fast, "rt.reflected.0,0.fast") == Approx(of_p(index * sind(20))).margin(tolerance));
    CHECK(real(fast, "rt.T") == Approx(1 - of_p(index * sind(20))).margin(tolerance));
  }
}

TEST_CASE("a mix of a crystal's waves keeps its polarisation at the origin") {
  const Method method = GENERATE(Method::fdfd, Method::fdtd);
  const Row row = at_crystal_face("{index: [2, 1.5, 1.5], rotate: [{z: 30}]}",
                                  "direction: -z, polarization: [1, 0, 0]", method);
  const ComplexVector slow{cosd(30), sind(30), 0};
  const ComplexVector fast{-sind(30), cosd(30), 0};
  const ComplexVector transmitted = Complex(cosd(30) * 4 / 3) * slow - Complex(sind(30) * 3 / 2.5) * fast;
  CHECK(length(vector(row, "rt.transmitted.0,0.E") - transmitted) < 1e-3);
  CHECK(length(vector(row, "rt.reflected.0,0.E") - transmitted + ComplexVector{1, 0, 0}) < 1e-3);
  CHECK(real(row, "rt.A") == Approx(0).margin(1e-5));
}

TEST_CASE("along an optic axis, and in a gyrotropic substrate, the orders are those of the right waves") {
  const Row on_axis = at_crystal_face("{index: [1.5, 1.5, 2]}", "direction: +z, phi: 30, polarization: p");
  CHECK(real(on_axis, "rt.transmitted.0,0.p") == Approx(0.96).margin(1e-4));
  // E = x - jy finds ε = 3 + 1.
  const Row circular =
      at_crystal_face("{epsilon: [[3, 1j, 0], [-1j, 3, 0], [0, 0, 3]]}", "direction: +z, polarization: rcp");
  CHECK(real(circular, "rt.transmitted.0,0.slow") == Approx(8.0 / 9).margin(2e-4));
  CHECK(real(circular, "rt.transmitted.0,0.fast") == Approx(0).margin(1e-9));
}

TEST_CASE("a lossy crystal substrate takes what a thick slab of it does not reflect") {
  const Tensor turn = Tensor::rotation(0, 25) * Tensor::rotation(1, 50);
  const Medium medium{Tensor::diagonal({{2, -0.8}, {3, -1}, {4, -1.5}}).rotated(turn)};
  const Row row = at_crystal_face(yaml(medium), "direction: +z, theta: 30, polarization: s");
  const ComplexVector reflected = exact_slab(medium, {0, 3}, {sind(30), 0, cosd(30)}, {0, 1, 0}).reflected;
  CHECK(length(vector(row, "rt.reflected.0,0.E") - reflected) < 3e-4);
  CHECK(real(row, "rt.transmitted.0,0.efficiency") ==
        Approx(1 - std::pow(length(reflected), 2)).margin(3e-4));
}

TEST_CASE("a grating between two biaxial crystals conserves energy and is reciprocal") {
  const std::string scene = R"(
wavelength: 1
domain:
  x: {range: [0, 0.9], boundary: periodic}
  z: {range: [-0.3, 0.5], boundary: pml}
grid: {step: 0.025, pml_cells: 30}
materials:
  upper: {index: [1.3, 1.4, 1.55], rotate: [{z: 20}, {x: 30}]}
  lower: {index: [1.5, 1.7, 1.9], rotate: [{y: 25}, {z: 50}]}
background: upper
objects:
  - {type: box, z: [0.2, .inf], material: lower}
  - {type: box, x: [0, 0.4], z: [0, 0.2], material: vacuum}
sources:
  down: {type: plane_wave, direction: +z, polarization: slow}
  up: {type: plane_wave, direction: -z, polarization: fast}
monitors: {rt: {type: diffraction}})";
  const Report report = solve(scene);
  for (const Row& row : report.rows) {
    CHECK(real(row, "rt.A") == Approx(0).margin(2e-5));
    CHECK(real(row, "rt.transmitted.1,0.efficiency") > 1e-3);
  }
  CHECK(real(report.rows[0], "rt.transmitted.0,0.fast") ==
        Approx(real(report.rows[1], "rt.transmitted.0,0.slow")).epsilon(1e-4));
  CHECK(difference(solve(scene, SolverKind::iterative), report, "rt.R") < 1e-7);
}

TEST_CASE("a wave in a crystal that fills open space lights a faint rod with its own field") {
  const Method method = GENERATE(Method::fdfd, Method::fdtd);
  const Row row = solve_by(method, R"(
wavelength: 1
domain:
  x: {range: [-0.3, 0.3], boundary: pml}
  z: {range: [-0.3, 0.3], boundary: pml}
grid: {step: 0.02}
materials:
  host: {epsilon: [2, 3, 4]}
  rod: {epsilon: [2-0.01j, 3, 4]}
background: host
objects: [{type: box, x: [-0.04, 0.04], z: [-0.04, 0.04], material: rod}]
sources: {wave: {type: plane_wave, direction: +z, theta: 30, polarization: p}}
monitors: {cs: {type: scattering}})")
                      .rows[0];
  const ComplexVector e = normalized(ComplexVector{cosd(30) / 2, 0, -sind(30) / 4});
  const double index = 1 / std::sqrt(0.75 / 2 + 0.25 / 4);
  const double h = index * (cosd(30) * e[0] - sind(30) * e[2]).real();
  CHECK(real(row, "cs.absorption") ==
        Approx(2 * kPi * 0.01 * 0.08 * 0.08 * std::norm(e[0]) / h).epsilon(0.01));
}

TEST_CASE("waves that a crystal cannot carry as asked are refused") {
  const auto refusal_of = [](const char* crystal, const char* wave) {
    return refusal(filled(kCrystalFace, {{"crystal", crystal}, {"wave", wave}}));
  };
  CHECK(contains(refusal_of("{index: [2, 1.5, 1.5]}", "direction: -z, theta: 20, phi: 30, polarization: s"),
                 "'polarization: slow' or 'fast'"));
  CHECK(contains(refusal_of("{index: [1.5, 1.5, 2]}", "direction: -z, polarization: slow"), "equally fast"));
  CHECK(contains(refusal_of("{index: 1.5}", "direction: -z, polarization: slow"), "isotropic"));
  CHECK(contains(refusal_of("{epsilon: [-2, 2, 2]}", "direction: -z, polarization: p"), "dies away"));
}

}  // namespace
}  // namespace afdfd::test
