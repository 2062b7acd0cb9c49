// Beams, magnetic dipoles and circular polarisation, against exact fields.

#include "core/degrees.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

Report run_by(Method method, const std::string& scene) {
  return method == Method::fdfd ? solve(scene) : step(scene);
}

TEST_CASE("right-handed light turns clockwise, looking along its way, in either convention") {
  const std::string convention = GENERATE("engineering", "physics");
  const std::string direction = GENERATE("+z", "-z, theta: 30, phi: 70", "[1, 2, -2]", "[0, 0, 1]");
  const Report report = solve(filled(R"(
wavelength: 1
convention: $convention
domain: {z: {range: [-0.2, 0.2], boundary: pml}}
sources:
  right: {type: plane_wave, direction: $direction, polarization: rcp}
  left: {type: plane_wave, direction: $direction, polarization: lcp}
monitors: {point: {type: probe, at: [0, 0, 0]}})",
                                     {{"convention", convention}, {"direction", direction}}));
  for (const Row& row : report.rows) {
    // The real fields now and a quarter of a period later.
    const auto at = [&](const char* path, Complex phase) {
      const ComplexVector value = phase * vector(row, path);
      return RealVector{value[0].real(), value[1].real(), value[2].real()};
    };
    const RealVector way = normalized(cross(at("point.E", 1), at("point.H", 1)));
    const RealVector turn = cross(at("point.E", 1), at("point.E", convention == "physics" ? -kJ : kJ));
    CHECK(dot(turn, way) == Approx(row.source == "right" ? 0.5 : -0.5).margin(1e-3));
  }
}

TEST_CASE("a dipole and a flux plane on a periodic seam take the Bloch phase across it") {
  const double x = GENERATE(0.0, 0.002, 0.1, 0.298, 0.3);
  const Report report = solve(filled(R"(
wavelength: 1
domain:
  x: {range: [0, 0.3], boundary: periodic}
  z: {range: [-0.2, 1], boundary: pml}
grid: {step: 0.01}
sources:
  both:
    - &wave {type: plane_wave, direction: +z, theta: 40, polarization: s}
    - {type: dipole, at: [$x, 0, 0], moment: [1, 1, 0]}
  wave: *wave
monitors:
  far: {type: probe, at: [0.15, 0, 0.9], field: scattered}
  sideways: {type: flux, x: [$x, $x], z: [0, 0.5]})",
                                     {{"x", number(x)}}));
  // From afar, a row of currents with one order is a sheet of current.
  const double phase = 2 * kPi * (sind(40) * (0.15 - x) + cosd(40) * 0.9);
  const Complex sheet = -kVacuumImpedance / (2 * 0.3) * std::exp(-kJ * phase);
  const ComplexVector e = vector(report.rows[0], "far.E");
  CHECK(std::abs(e[0] / (sheet * cosd(40)) - 1.0) < 2e-3);
  CHECK(std::abs(e[1] / (sheet / cosd(40)) - 1.0) < 2e-3);
  CHECK(real(report.rows[1], "sideways.power") ==
        Approx(0.5 * sind(40) / (2 * kVacuumImpedance)).epsilon(1e-3));
}

TEST_CASE("a magnetic line current has the field of a Hankel function") {
  const Method method = GENERATE(Method::fdfd, Method::fdtd);
  const Row row = run_by(method, R"(
wavelength: 1
domain:
  x: {range: [-0.3, 0.6], boundary: pml}
  y: {range: [-0.3, 0.3], boundary: pml}
grid: {step: 0.0125}
sources: {line: {type: magnetic_dipole, at: [0.004, 0.003, 0], moment: [0, 0, 2j]}}
monitors: {point: {type: probe, at: [0.504, 0.003, 0]}})")
                      .rows[0];
  const Complex hankel{std::cyl_bessel_j(0, kPi), -std::cyl_neumann(0, kPi)};
  const Complex exact = -2 * kPi / (4 * kVacuumImpedance) * 2.0 * kJ * hankel;
  CHECK(std::abs(row.value("point.H.2") / exact - 1.0) < 4e-3);
}

TEST_CASE("a magnetic dipole radiates its power, with mirror planes too") {
  const Method method = GENERATE(Method::fdfd, Method::fdtd);
  const Row row = run_by(method, R"(
wavelength: 1
domain:
  x: {range: [-0.2, 0.2], boundary: pml, symmetry: true}
  y: {range: [-0.2, 0.2], boundary: pml, symmetry: true}
  z: {range: [-0.2, 0.2], boundary: pml, symmetry: true}
grid: {step: 0.025}
sources: {loop: {type: magnetic_dipole, at: [0, 0, 0], moment: [0, 3, 0]}}
monitors: {out: {type: flux, x: [-0.15, 0.15], y: [-0.15, 0.15], z: [-0.15, 0.15]}})")
                      .rows[0];
  CHECK(real(row, "out.power") == Approx(9 * 4 * kPi * kPi / (12 * kPi * kVacuumImpedance)).epsilon(5e-3));
}

// E of the magnetic source at the electric one, dotted with its moment, is minus H of that at the other.
TEST_CASE("electric and magnetic dipoles are reciprocal, where μ couples and where it does not") {
  const std::string scene = R"(
wavelength: 1
domain:
  x: {range: [-0.5, 0.5], boundary: [pec, pml]}
  y: {range: [-0.4, 0.4], boundary: pml}
grid: {cells_per_wavelength: 20}
materials: {m: {epsilon: [2, 3, 2], mu: [1.2, 1.6, 2], rotate: [{x: 20}, {z: 35}]}}
objects: [{type: box, x: [-0.2, 0.2], y: [-0.2, 0.2], material: m}]
sources:
  electric: {type: dipole, at: [0.33, 0.1, 0], moment: [1, 2, 3]}
  inside: {type: magnetic_dipole, at: [0.03, -0.02, 0], moment: [2, -1, 1]}
  outside: {type: magnetic_dipole, at: [-0.36, 0.21, 0], moment: [2, -1, 1]}
monitors:
  electric: {type: probe, at: [0.33, 0.1, 0]}
  inside: {type: probe, at: [0.03, -0.02, 0]}
  outside: {type: probe, at: [-0.36, 0.21, 0]})";
  const Report direct = solve(scene);
  const Report stepped = step(scene);
  for (const auto& [report, tolerance] : {std::pair{&direct, 1e-8}, {&stepped, 1e-4}}) {
    for (const Row& row : {report->rows[1], report->rows[2]}) {
      const Complex there = dot(vector(row, "electric.E"), {1, 2, 3});
      const Complex back = dot(vector(report->rows[0], row.source + ".H"), {2, -1, 1});
      CHECK(std::abs(there / back + 1.0) < tolerance);
    }
  }
  CHECK(difference(solve(scene, SolverKind::iterative), direct, "outside.H") < 1e-7);
  CHECK(contains(
      refusal(replaced(scene, "[-0.36, 0.21, 0], moment: [2, -1, 1]", "[-0.5, 0.2, 0], moment: [1, 0, 0]")),
      "radiates nothing"));
}

/// The Fourier integral of a sheet of light, at a point across its axis and along it. Lengths are in
/// wavelengths.
Complex exact_sheet_beam(double waist, double across, double along) {
  constexpr int kPoints = 4000;
  Complex sum;
  for (int n = 0; n < kPoints; ++n) {
    const double angle = kPi * ((n + 0.5) / kPoints - 0.5);
    sum += std::cos(angle) * std::exp(-std::pow(kPi * waist * std::sin(angle), 2) -
                                      2 * kPi * kJ * (across * std::sin(angle) + along * std::cos(angle)));
  }
  return sum * std::sqrt(kPi) * waist * kPi / static_cast<double>(kPoints);
}

TEST_CASE("a tilted beam has its waist at its focus, spreads as it should, and leaks nothing") {
  const Method method = GENERATE(Method::fdfd, Method::fdtd);
  const Row row = run_by(method, R"(
wavelength: 1
domain:
  x: {range: [-1, 2], boundary: pml}
  z: {range: [-0.4, 2], boundary: pml}
grid: {step: {x: 0.025, z: 0.0125}}
sources: {beam: {type: gaussian_beam, direction: +z, theta: 20, polarization: s, waist: 1, focus: [0.2, 0, -0.1]}}
monitors:
  focus: {type: probe, at: [0.2, 0, -0.1]}
  edge: {type: probe, at: [1.2, 0, -0.3]}
  far: {type: probe, at: [0.1, 0, 1.8]}
  rest: {type: probe, at: [0.5, 0, 1], field: scattered})")
                      .rows[0];
  for (const auto& [name, x, z] :
       {std::tuple{"focus.E.1", 0.0, 0.0}, {"edge.E.1", 1.0, -0.2}, {"far.E.1", -0.1, 1.9}}) {
    const Complex exact = exact_sheet_beam(1, x * cosd(20) - z * sind(20), x * sind(20) + z * cosd(20));
    CHECK(std::abs(row.value(name) - exact) < 5e-3);
  }
  CHECK(length(vector(row, "rest.E")) < 1e-5);
}

TEST_CASE(
    "a round beam has the power and the Gouy phase of a Gaussian, with mirror planes and on a graded grid") {
  const Method method = GENERATE(Method::fdfd, Method::fdtd);
  const Row row = run_by(method, R"(
wavelength: 1
domain:
  x: {range: [-3, 3], boundary: pml, symmetry: true}
  y: {range: [-3, 3], boundary: periodic, symmetry: true}
  z: {range: [-0.1, 0.1], boundary: pml}
grid: {step: {x: 0.15, y: 0.15, z: 0.02}, refine: [{x: [-0.2, 0.2], step: 0.1}], pml_cells: 6}
sources: {beam: {type: gaussian_beam, direction: +z, polarization: [1, 0, 0], waist: 1.2, focus: [0, 0, -2]}}
monitors:
  axis: {type: probe, at: [0, 0, 0]}
  through: {type: flux, z: [0, 0]}
  rest: {type: probe, at: [0.5, 0.5, 0], field: scattered})")
                      .rows[0];
  const double rayleigh = kPi * 1.2 * 1.2;
  CHECK(std::abs(row.value("axis.E.0") - 1.0 / Complex(1, -2 / rayleigh)) < 0.02);
  CHECK(real(row, "through.power") == Approx(rayleigh / (4 * kVacuumImpedance)).epsilon(0.01));
  CHECK(length(vector(row, "rest.E")) < 1e-4);
}

TEST_CASE("a beam crosses into a substrate as its plane waves do, over a band") {
  const Method method = GENERATE(Method::fdfd, Method::fdtd);
  const Report report = run_by(method, R"(
wavelength: {from: 0.95, to: 1.05, count: 3}
domain:
  x: {range: [-4, 4], boundary: pml}
  z: {range: [-0.2, 0.2], boundary: pml}
grid: {step: {x: 0.025, z: 0.01}}
materials: {glass: {index: 1.5}}
objects: [{type: box, z: [0, .inf], material: glass}]
sources: {beam: {type: gaussian_beam, direction: +z, theta: 20, polarization: s, waist: 1.5}}
monitors:
  inside: {type: flux, z: [0.1, 0.1]}
  rest: {type: probe, at: [0.5, 0, 0.1], field: scattered})");
  for (const Row& row : report.rows) {
    const double k = vacuum_wavenumber(row.frequency);
    double power = 0;
    for (int degrees = -60; degrees <= 60; ++degrees) {
      const double outside = cosd(20 + degrees);
      const double inside = std::sqrt(1.25 + outside * outside);
      const double spectrum =
          std::exp(-std::pow(k * 1.5 * sind(degrees), 2) / 2) * std::pow(cosd(degrees), 2);
      power += spectrum * 4 * outside * inside / std::pow(outside + inside, 2) * k * kRadiansPerDegree;
    }
    CHECK(real(row, "inside.power") == Approx(power * 1.5 * 1.5 / (4 * kVacuumImpedance)).epsilon(2e-3));
    CHECK(length(vector(row, "rest.E")) < 1e-4);
  }
}

TEST_CASE("beams that cannot be as asked are refused or warned of") {
  const std::string scene = R"(
wavelength: 1
domain:
  x: {range: [-1, 1], boundary: pml}
  z: {range: [-0.2, 0.2], boundary: pml}
grid: {step: 0.05}
sources: {beam: {type: gaussian_beam, direction: +z, polarization: s, waist: 1}}
monitors: {point: {type: probe, at: [0, 0, 0]}})";
  CHECK(solve(scene).warnings.empty());
  CHECK(warns_of(solve(replaced(scene, "waist: 1", "waist: 0.4")), "not quite Gaussian"));
  CHECK(warns_of(solve(replaced(scene, "boundary: pml", "boundary: periodic")), "not quite Gaussian"));
  CHECK(contains(refusal(replaced(scene, "boundary: pml", "boundary: [pmc, pml]")), "axis must lie in"));
  CHECK(contains(refusal(replaced(scene, "x: {range: [-1, 1], boundary: pml}", "")), "at least two axes"));
  CHECK(contains(refusal(replaced(scene, "probe, at: [0, 0, 0]", "scattering")), "single plane wave"));
  CHECK(contains(refusal(scene + "\nmaterials: {m: {index: [1, 1, 2]}}\nbackground: m"), "isotropic medium"));
}

}  // namespace
}  // namespace afdfd::test
