// The power that each object absorbs, against exact solutions and the balance of power.

#include "core/degrees.hpp"
#include "support/exact_patterns.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

struct LossyFilm {
  double thickness;
  Complex epsilon;
  Complex mu;
};

/// The shares that films in vacuum absorb, by the transfer matrix from the far side back.
std::vector<double> film_absorptances(const std::vector<LossyFilm>& films, double theta, bool is_s) {
  Complex field = 1;
  Complex other = cosd(theta);
  std::vector<double> shares(films.size());
  for (std::size_t n = films.size(); n-- > 0;) {
    const Complex normal_index = std::sqrt(films[n].epsilon * films[n].mu - sind(theta) * sind(theta));
    const Complex admittance = normal_index / (is_s ? films[n].mu : films[n].epsilon);
    const Complex phase = 2 * kPi * normal_index * films[n].thickness;
    shares[n] = -(field * std::conj(other)).real();
    std::tie(field, other) = std::pair(std::cos(phase) * field + kJ * std::sin(phase) * other / admittance,
                                       std::cos(phase) * other + kJ * std::sin(phase) * field * admittance);
    shares[n] += (field * std::conj(other)).real();
  }
  for (double& share : shares) share /= cosd(theta) * std::norm((field + other / cosd(theta)) / 2.0);
  return shares;
}

TEST_CASE("absorption: two films that share a cell absorb as the transfer matrix says") {
  const std::string method = GENERATE("fdfd", "fdtd");
  const Report report = solve(filled(R"(
wavelength: 1
method: $method
domain: {z: {range: [-0.1, 0.4], boundary: pml}}
grid: {step: 0.004}
materials: {a: {epsilon: 2-0.1j, mu: 1.2-0.2j}, b: {epsilon: 6-2j}}
objects:
  - {type: box, z: [0.001, 0.1312], material: a, name: top}
  - {type: box, z: [0.1312, 0.2465], material: b}
sources:
  s: {type: plane_wave, direction: +z, theta: 50, polarization: s}
  p: {type: plane_wave, direction: +z, theta: 50, polarization: p}
monitors: {loss: {type: absorption}, rt: {type: diffraction}})",
                                     {{"method", method}}));
  for (const Row& row : report.rows) {
    const std::vector<double> exact =
        film_absorptances({{0.1302, {2, -0.1}, {1.2, -0.2}}, {0.1153, {6, -2}, 1}}, 50, row.source == "s");
    CHECK(real(row, "loss.objects.top.share") == Approx(exact[0]).epsilon(1e-3));
    CHECK(real(row, "loss.objects.2.share") == Approx(exact[1]).epsilon(1e-3));
    CHECK(real(row, "loss.background.power") == 0);
    CHECK(real(row, "loss.share") == Approx(real(row, "rt.A")).epsilon(2e-5));
  }
}

TEST_CASE("absorption: the core and the coat of a rod absorb as the series says") {
  const auto [method, loss] =
      GENERATE(table<std::string, double>({{"fdfd", 1}, {"fdtd", 1}, {"fdfd", 1e-5}}));
  CAPTURE(method, loss);
  // A weak loss is a small difference of large fluxes, and needs more than the usual residual of 1e-10.
  const SolverKind solver = loss < 1 ? SolverKind::umfpack : SolverKind::automatic;
  const Report report = solve(filled(R"(
wavelength: 1
method: $method
domain: {x: {range: [-0.41, 0.4], boundary: pml}, y: {range: [-0.4, 0.4], boundary: pml, symmetry: true}}
grid: {step: 0.0125}
materials: {core: {epsilon: 4-0.5j*$loss}, coat: {epsilon: 2-0.2j*$loss, mu: 1.5-0.1j*$loss}}
objects:
  - {type: cylinder, axis: z, center: [0, 0, 0], radius: 0.33, material: coat, name: coat}
  - {type: cylinder, axis: z, center: [0, 0, 0], radius: 0.2, material: core, name: core}
sources:
  along: {type: plane_wave, direction: +x, polarization: [0, 0, 1]}
  across: {type: plane_wave, direction: +x, polarization: [0, 1, 0]}
monitors: {loss: {type: absorption}, width: {type: scattering}})",
                                     {{"method", method}, {"loss", number(loss)}}),
                              solver);
  for (const Row& row : report.rows) {
    const LayeredRod rod({{0.2, {4, -0.5 * loss}}, {0.33, {2, -0.2 * loss}, {1.5, -0.1 * loss}}},
                         row.source == "along");
    CHECK(real(row, "loss.objects.core.cross_section") == Approx(rod.absorption()[0]).epsilon(0.01));
    CHECK(real(row, "loss.objects.coat.cross_section") == Approx(rod.absorption()[1]).epsilon(0.01));
    CHECK(real(row, "loss.cross_section") == Approx(real(row, "width.absorption")).epsilon(1e-4));
  }
}

TEST_CASE("absorption: a metal and a lossy dielectric that touch each absorb as the series says") {
  const Complex metal{-18, -0.5};
  const Complex dye{2.25, -0.5};
  const auto [method, is_core_metal] =
      GENERATE(table<std::string, bool>({{"fdfd", true}, {"fdtd", true}, {"fdfd", false}}));
  CAPTURE(method, is_core_metal);
  const Report report = solve(filled(R"(
wavelength: 1
method: $method
domain: {x: {range: [-0.163, 0.16], boundary: pml}, y: {range: [-0.16, 0.16], boundary: pml, symmetry: true}}
grid: {step: 0.005}
materials: {metal: {epsilon: -18-0.5j}, dye: {epsilon: 2.25-0.5j}}
objects:
  - {type: cylinder, axis: z, center: [0, 0, 0], radius: 0.126, material: $coat, name: coat}
  - {type: cylinder, axis: z, center: [0, 0, 0], radius: 0.079, material: $core, name: core}
sources: {across: {type: plane_wave, direction: +x, polarization: [0, 1, 0]}}
monitors: {loss: {type: absorption}})",
                                     {{"method", method},
                                      {"core", is_core_metal ? "metal" : "dye"},
                                      {"coat", is_core_metal ? "dye" : "metal"}}));
  const LayeredRod rod({{0.079, is_core_metal ? metal : dye}, {0.126, is_core_metal ? dye : metal}}, false);
  CHECK(real(report.rows[0], "loss.objects.core.cross_section") == Approx(rod.absorption()[0]).epsilon(0.03));
  CHECK(real(report.rows[0], "loss.objects.coat.cross_section") == Approx(rod.absorption()[1]).epsilon(0.03));
}

constexpr const char* kCrowdedCell = R"(
length_unit: nm
wavelength: 633
domain: {x: {range: [-200, 200], boundary: periodic}, z: {range: [-150, 150], boundary: pml}}
grid: {step: 8, refine: [{z: [-20, 20], step: 4}]}
materials:
  gold: {epsilon: -11.7-1.3j}
  graded: {epsilon: 4 + cos(pi*x/200) - 0.2j}
  crystal: {epsilon: [2, 3, 4], rotate: [{z: 30}, {x: 40}]}
  dye: {epsilon: [2-0.3j, 3, 4-0.1j], mu: [1, 1.3-0.1j, 1], rotate: [{y: 30}, {z: 20}]}
objects:
  - {type: box, z: [0, 52], material: graded}
  - {type: box, z: [52, 90], material: crystal, name: clear}
  - {type: cylinder, axis: y, center: [190, 0, -30], radius: 40, material: gold}
  - {type: cylinder, axis: y, center: [60, 0, 60], radius: 40, material: dye}
  - {type: cylinder, axis: y, center: [80, 0, 70], radius: 20, material: pec}
sources:
  wave: {type: plane_wave, direction: +z, theta: 20, phi: 30, polarization: p}
  wire: {type: dipole, at: [-100, 0, -3], moment: [1, 1j, 2]}
monitors: {loss: {type: absorption}, rt: {type: diffraction}, emitted: {type: emission}, out: {type: flux}})";

TEST_CASE("absorption: tensors, metals and conductors keep the balance of power") {
  const Report report = solve(kCrowdedCell);
  CHECK(real(report.rows[0], "loss.share") == Approx(real(report.rows[0], "rt.A")).epsilon(1e-4));
  CHECK(real(report.rows[1], "loss.power") + real(report.rows[1], "out.power") ==
        Approx(real(report.rows[1], "emitted.power")).epsilon(1e-4));
  for (const Row& row : report.rows) {
    CHECK(real(row, "loss.objects.clear.power") == 0);
    CHECK(real(row, "loss.objects.5.power") == 0);
    for (const char* name : {"1", "3", "4"}) CHECK(real(row, fmt::format("loss.objects.{}.power", name)) > 0);
  }
  CHECK(contains(refusal(replaced(kCrowdedCell, "absorption", "absorption, objects: claer")),
                 "did you mean 'clear'"));
}

TEST_CASE("absorption: a lossy background takes what a current sheet loses on its way out") {
  const Row row = solve_row(R"(
wavelength: 1
domain: {z: {range: [-0.5, 0.5], boundary: pml}}
materials: {mist: {index: 1.2-0.1j}}
background: mist
sources: {sheet: {type: dipole, at: [0, 0, 0], moment: [1, 0, 0]}}
monitors: {loss: {type: absorption}})");
  const double emitted = (kVacuumImpedance / Complex(1.2, -0.1)).real() / 4;
  CHECK(real(row, "loss.background.power") == Approx(emitted * (1 - std::exp(-0.2 * kPi))).epsilon(1e-3));
}

}  // namespace
}  // namespace afdfd::test
