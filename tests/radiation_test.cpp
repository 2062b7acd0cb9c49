// Far fields and the emission of dipoles, against closed forms.

#include "core/degrees.hpp"
#include "support/exact_patterns.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

/// The largest difference between a pattern and a function of its angles, over the function's largest value.
double pattern_error(const Row& row, const std::string& name,
                     const std::function<Complex(double, double)>& exact) {
  const Result& pattern = *row.find(name);
  const std::vector<double>& phi = pattern.dimensions.back().coordinates;
  double error = 0;
  double size = 0;
  for (std::size_t n = 0; n < pattern.values.size(); ++n) {
    const double theta =
        pattern.dimensions.size() > 1 ? pattern.dimensions[0].coordinates[n / phi.size()] : 90;
    const Complex wanted = exact(theta, phi[n % phi.size()]);
    error = std::max(error, std::abs(pattern.values[n] - wanted));
    size = std::max(size, std::abs(wanted));
  }
  UNSCOPED_INFO(name << " is off by " << error / size);
  return error / size;
}

constexpr const char* kRadiatingRod = R"(
length_unit: um
wavelength: $wavelength
method: $method
domain: {$u: {range: [-0.45, 0.5], boundary: pml}, $v: {range: [-0.4, 0.45], boundary: pml}}
grid: $grid
materials: {host: {index: $wavelength}, rod: {epsilon: (3-0.3j) * $wavelength^2}}
background: host
objects: [{type: cylinder, axis: $w, center: [0, 0, 0], radius: 0.3, material: rod}]
sources:
  along: {type: plane_wave, direction: +$w, theta: $theta, polarization: p}
  across: {type: plane_wave, direction: +$w, theta: $theta, polarization: s}
monitors:
  far: {type: far_field}
  tight: {type: far_field, $u: [-0.37, 0.4], $v: [-0.36, 0.36], phi: 40}
  width: {type: scattering})";

TEST_CASE("far field: a rod has the pattern of the Mie series") {
  const auto [axes, wavelength, method, grid] =
      GENERATE(table<std::string, std::string, std::string, std::string>(
          {{"xyz", "1", "fdfd", "{step: 0.0125}"},
           {"zxy", "1.5", "fdfd", "{cells_per_wavelength: 50}"},
           {"yzx", "1", "fdtd", "{step: 0.0125}"}}));
  CAPTURE(axes, method);
  const Report report = solve(filled(kRadiatingRod, {{"u", {axes[0]}},
                                                     {"v", {axes[1]}},
                                                     {"w", {axes[2]}},
                                                     {"wavelength", wavelength},
                                                     {"method", method},
                                                     {"grid", grid},
                                                     {"theta", "90"}}));
  for (const bool e_along_rod : {true, false}) {
    const Row& row = report.rows[e_along_rod ? 0 : 1];
    const LayeredRod rod({{0.3, {3, -0.3}}}, e_along_rod);
    // p̂ and θ̂ both point against the rod's axis.
    CHECK(pattern_error(row, e_along_rod ? "far.E_theta" : "far.E_phi",
                        [&](double, double phi) { return 1e-3 * rod.pattern(phi); }) < 0.006);
    CHECK(pattern_error(row, "far.rcs",
                        [&](double, double phi) { return 2 * kPi * std::norm(rod.pattern(phi)); }) < 0.006);
    CHECK(real(row, "far.monostatic_rcs") == Approx(real(row, "far.rcs.180")));
    CHECK(std::abs(std::remainder(real(row, "far.peak_phi"), 360)) < 0.2);
    // Neither the surface nor the angles that are asked for matter.
    CHECK(real(row, "tight.directivity") == Approx(real(row, "far.directivity.40")).epsilon(2e-4));
    CHECK(real(row, "tight.peak_directivity") == Approx(real(row, "far.peak_directivity")).epsilon(2e-4));
  }
}

TEST_CASE("far field: the cone of an oblique wave carries all that a rod scatters") {
  const Report report = solve(filled(kRadiatingRod, {{"u", "x"},
                                                     {"v", "y"},
                                                     {"w", "z"},
                                                     {"wavelength", "1.2"},
                                                     {"method", "fdfd"},
                                                     {"grid", "{cells_per_wavelength: 20}"},
                                                     {"theta", "50"}}));
  for (const Row& row : report.rows) {
    double mean = 0;
    for (const Complex rcs : row.find("far.rcs")->values) mean += rcs.real() / 360;
    CHECK(mean == Approx(real(row, "width.scattering")).epsilon(1e-4));
    // By the mirror in the plane of incidence, the forward wave keeps its polarisation.
    const bool is_p = row.source == "along";
    CHECK(std::abs(row.value(is_p ? "far.E_phi.0" : "far.E_theta.0")) <
          1e-3 * std::abs(row.value(is_p ? "far.E_theta.0" : "far.E_phi.0")));
  }
}

TEST_CASE("far field: a sphere has the pattern of the Mie series") {
  const Row row = solve_row(R"(
length_unit: um
convention: physics
wavelength: 1
method: fdtd
domain:
  x: {range: [-0.32, 0.32], boundary: pml, symmetry: true}
  y: {range: [-0.32, 0.32], boundary: pml, symmetry: true}
  z: {range: [-0.3, 0.34], boundary: pml}
grid: {step: 0.02}
materials: {bead: {epsilon: 3+0.5i}}
objects: [{type: sphere, center: [0, 0, 0], radius: 0.25, material: bead}]
sources: {wave: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}}
monitors: {far: {type: far_field}, fields: none})");
  const auto field = [](double theta, double phi) -> std::array<Complex, 2> {
    const std::array<Complex, 2> s = mie_amplitudes(0.25, {3, 0.5}, theta);
    const Complex scale = 1e-6 / (-2 * kPi * kJ);
    return {scale * cosd(phi) * s[1], -scale * sind(phi) * s[0]};
  };
  const auto rcs = [&](double theta, double phi) {
    return 4e12 * kPi * (std::norm(field(theta, phi)[0]) + std::norm(field(theta, phi)[1]));
  };
  CHECK(pattern_error(row, "far.E_theta", [&](double theta, double phi) { return field(theta, phi)[0]; }) <
        0.01);
  CHECK(pattern_error(row, "far.E_phi", [&](double theta, double phi) { return field(theta, phi)[1]; }) <
        0.01);
  CHECK(pattern_error(row, "far.rcs", rcs) < 0.01);
  CHECK(real(row, "far.monostatic_rcs") == Approx(real(row, "far.rcs.36.0")));
  CHECK(real(row, "far.peak_theta") == 0);
}

constexpr const char* kEmittersInSpace = R"(
wavelength: 1
method: fdtd
domain:
  x: {range: [-0.45, 0.45], boundary: pml}
  y: {range: [-0.2, 0.2], boundary: pml, symmetry: true}
  z: {range: [-0.2, 0.3], boundary: [$floor, pml]}
grid: {step: 0.04}
sources: {dipoles: $dipoles}
monitors: {far: {type: far_field}, emitted: {type: emission}, fields: none})";

Row radiate(const std::string& dipoles, const std::string& floor = "pml") {
  return solve_row(filled(kEmittersInSpace, {{"dipoles", dipoles}, {"floor", floor}}));
}

TEST_CASE("far field: a dipole between grid lines has a directivity of 1.5, and no Purcell effect") {
  const Row row = radiate("{type: dipole, at: [0.013, 0, 0.031], moment: [0.6, 0, 0.8]}");
  CHECK(real(row, "far.peak_directivity") == Approx(1.5).epsilon(0.01));
  CHECK(pattern_error(row, "far.directivity", [](double theta, double phi) {
          return 1.5 * (1 - std::pow(0.6 * sind(theta) * cosd(phi) + 0.8 * cosd(theta), 2));
        }) < 0.01);
  CHECK(real(row, "emitted.power") == Approx(kVacuumImpedance * kPi / 3).epsilon(0.01));
  CHECK(real(row, "far.power") == Approx(real(row, "emitted.power")).epsilon(5e-4));
  CHECK(real(row, "emitted.purcell") == Approx(1).epsilon(5e-4));
}

TEST_CASE("far field: two dipoles have the pattern of an array") {
  const Row row = radiate(
      "[{type: dipole, at: [-0.25, 0, 0], moment: [0, 0, 1]}, "
      "{type: dipole, at: [0.25, 0, 0], moment: [0, 0, -1j]}]");
  CHECK(pattern_error(row, "far.E_theta", [](double theta, double phi) {
          const Complex lead = std::polar(1.0, kPi / 2 * sind(theta) * cosd(phi));
          return kJ * kVacuumImpedance / 2.0 * sind(theta) * (1.0 / lead - kJ * lead);
        }) < 0.015);
  // In quadrature they exchange no power, and their waves are in step where cos φ = 1/2.
  CHECK(real(row, "far.peak_directivity") == Approx(3).epsilon(0.01));
  CHECK(real(row, "far.peak_theta") == Approx(90).margin(0.05));
  CHECK(std::abs(std::remainder(real(row, "far.peak_phi"), 360)) == Approx(60).margin(0.2));
  CHECK(real(row, "emitted.purcell") == Approx(1).epsilon(5e-4));
}

TEST_CASE("emission: a dipole above a mirror radiates with its image") {
  const std::string floor = GENERATE("pec", "pmc");
  const bool is_upright = GENERATE(true, false);
  CAPTURE(floor, is_upright);
  const Row row = radiate(
      fmt::format("{{type: dipole, at: [0, 0, 0.113], moment: {}}}", is_upright ? "[0, 0, 1]" : "[1, 0, 0]"),
      floor);
  const double x = 4 * kPi * 0.313;
  const double near = std::sin(x) / (x * x * x) - std::cos(x) / (x * x);
  const double image = (floor == "pec") == is_upright ? 1 : -1;
  const double purcell = 1 + image * (is_upright ? 3 * near : 1.5 * (std::sin(x) / x - near));
  CHECK(real(row, "emitted.purcell") == Approx(purcell).margin(0.004));
  CHECK(real(row, "far.power") == Approx(real(row, "emitted.power")).epsilon(1e-3));
  CHECK(pattern_error(row, "far.directivity", [&](double theta, double phi) {
          const double alone = 1.5 * (1 - std::pow(is_upright ? cosd(theta) : sind(theta) * cosd(phi), 2));
          return theta > 90 ? 0 : alone * 2 * (1 + image * std::cos(x * cosd(theta))) / purcell;
        }) < 0.025);
}

TEST_CASE("emission: sheets and lines of current before a wall, in a dense medium") {
  const std::string scene = R"(
wavelength: 1.5
method: $method
domain: {$across z: {range: [0, 0.6], boundary: [pec, pml]}}
grid: $grid
materials: {host: {epsilon: 1.5, mu: 1.5}}
background: host
sources: {wire: {type: dipole, at: [0, 0, 0.2917], moment: [0, 1, 0]}}
monitors: {emitted: {type: emission}})";
  const std::string method = GENERATE("fdfd", "fdtd");
  const std::string grid = "{step: 0.02, refine: [{z: [0.28, 0.3], step: 0.01}]}";
  const double x = 4 * kPi * 0.2917;
  const Row sheet = solve_row(filled(scene, {{"method", method}, {"across", ""}, {"grid", grid}}));
  CHECK(real(sheet, "emitted.reference") == Approx(kVacuumImpedance / 4).epsilon(1e-3));
  CHECK(real(sheet, "emitted.purcell") == Approx(1 - std::cos(x)).epsilon(2e-3));
  const Row line = solve_row(filled(
      scene, {{"method", method}, {"across", "x: {range: [-0.3, 0.31], boundary: pml},"}, {"grid", grid}}));
  CHECK(real(line, "emitted.reference") == Approx(kVacuumImpedance * kPi / 4).epsilon(2e-3));
  CHECK(real(line, "emitted.purcell") == Approx(1 - std::cyl_bessel_j(0, x)).epsilon(2e-3));
}

TEST_CASE("emission: a fine grid does not spoil the power in the time domain") {
  const Row row = solve_row(R"(
wavelength: 1
method: fdtd
domain:
  x: {range: [-0.12, 0.12], boundary: pml, symmetry: true}
  y: {range: [-0.12, 0.12], boundary: pml, symmetry: true}
  z: {range: [-0.12, 0.12], boundary: pml, symmetry: true}
grid: {step: 0.03, refine: [{x: [-0.003, 0.003], y: [-0.003, 0.003], z: [-0.003, 0.003], step: 0.003}]}
sources: {dipole: {type: dipole, at: [0, 0, 0], moment: [0, 0, 1]}}
monitors: {emitted: {type: emission}, fields: none})");
  CHECK(real(row, "emitted.power") == Approx(kVacuumImpedance * kPi / 3).epsilon(0.01));
  CHECK(real(row, "emitted.purcell") == Approx(1).epsilon(0.01));
}

TEST_CASE("far field and emission: what has no meaning is refused or left out") {
  const std::string scene = R"(
wavelength: 1
domain: {x: {range: [-0.5, 0.5], boundary: pml}, y: {range: [-0.5, 0.5], boundary: pml}}
grid: {step: 0.05}
materials: {glass: {index: 1.5}, ink: {epsilon: 2-0.1j}, crystal: {epsilon: [2, 3, 4]}}
objects: []
sources: {wire: {type: dipole, at: [0, 0, 0], moment: [0, 0, 1]}}
monitors: {far: {type: far_field}, emitted: {type: emission}})";
  const auto with = [&](const std::string& from, const std::string& to) { return replaced(scene, from, to); };
  CHECK(contains(refusal(with("[]", "[{type: box, y: [-.inf, -0.2], material: glass}]")),
                 "one uniform medium"));
  CHECK(contains(refusal(with("objects: []", "background: ink")), "isotropic and lossless"));
  CHECK(contains(refusal(with("objects: []", "background: crystal")), "isotropic and lossless"));
  CHECK(contains(refusal(with("boundary: pml", "boundary: periodic")), "x is periodic"));
  CHECK(contains(refusal(with("boundary: pml", "boundary: pmc")), "x has two walls"));
  CHECK(contains(refusal(with("far_field", "far_field, x: [0.1, 0.4]")), "not a whole cell inside"));
  CHECK(contains(refusal(with("far_field", "far_field, theta: 90")), "from +x toward +y"));
  CHECK(contains(refusal(with("dipole, at: [0, 0, 0], moment", "plane_wave, direction: +x, polarization")),
                 "only dipoles"));
  CHECK(contains(refusal(scene + "\nexpect: [{value: far.directivity(0.5), above: 1}]"),
                 "does not have the angle"));
  CHECK(contains(refusal(scene + "\nexpect: [{value: far.directivity, above: 1}]"), "needs a direction"));
  for (const auto& [host, reason] : {std::pair{"ink", "with loss or gain"}, {"crystal", "anisotropic"}}) {
    const Report report =
        solve(with("[]", fmt::format("[{{type: box, x: [-0.2, 0.2], y: [-0.2, 0.2], material: {}}}]", host)));
    CHECK(warns_of(report, reason));
    CHECK(report.rows[0].find("emitted.purcell") == nullptr);
  }
}

}  // namespace
}  // namespace afdfd::test
