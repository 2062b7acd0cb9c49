// Jones and Mueller matrices, against Fresnel's formulas and the transfer matrix.

#include "core/degrees.hpp"
#include "support/exact.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

double matrix_error(const Row& row, const std::string& name, const std::vector<Complex>& wanted) {
  const std::vector<Complex>& found = row.find(name)->values;
  REQUIRE(found.size() == wanted.size());
  double error = 0;
  for (std::size_t n = 0; n < found.size(); ++n) error = std::max(error, std::abs(found[n] - wanted[n]));
  UNSCOPED_INFO(name << " is off by " << error);
  return error;
}

TEST_CASE("polarimetry: oxide on silicon has Fresnel's psi and delta in either convention") {
  const auto [convention, method] =
      GENERATE(table<std::string, std::string>({{"physics", "fdfd"}, {"engineering", "fdtd"}}));
  const bool is_physics = convention == "physics";
  const Report report =
      solve(filled(R"(
length_unit: nm
wavelength: 632.8
convention: $convention
method: $method
domain: {z: {range: [-50, 150], boundary: pml}}
grid: {step: 1.25}
materials: {oxide: {index: 1.457}, silicon: {index: 3.882 $sign 0.019i}}
objects: [{type: box, z: [0, 100], material: oxide}, {type: box, z: [100, .inf], material: silicon}]
sources: {s: {type: plane_wave, direction: +z, theta: 70, phi: 25, polarization: s}}
monitors: {pol: {type: polarimetry}})",
                   {{"convention", convention}, {"method", method}, {"sign", is_physics ? "+" : "-"}}));

  const std::array<Complex, 3> index{1, 1.457, Complex(3.882, -0.019)};
  const auto normal = [&](int n) { return std::sqrt(index[n] * index[n] - sind(70) * sind(70)); };
  const auto airy = [&](bool is_p) {
    const auto admittance = [&](int n) { return is_p ? normal(n) / (index[n] * index[n]) : normal(n); };
    const auto face = [&](int n) {
      return (admittance(n) - admittance(n + 1)) / (admittance(n) + admittance(n + 1));
    };
    const Complex echo = face(1) * std::exp(-4 * kPi * kJ * normal(1) * 100.0 / 632.8);
    return (face(0) + echo) / (1.0 + face(0) * echo);
  };
  const Complex p = airy(true);
  const Complex s = airy(false);
  const double sum = (std::norm(p) + std::norm(s)) / 2;
  const double gap = (std::norm(p) - std::norm(s)) / 2;
  const Complex both = p * std::conj(s);
  REQUIRE(report.rows.size() == 2);
  CHECK(report.rows[1].source == "s_crossed");
  for (const Row& row : report.rows) {
    CHECK(real(row, "pol.reflected.0,0.psi") ==
          Approx(std::atan(std::abs(p / s)) / kRadiansPerDegree).margin(0.01));
    CHECK(real(row, "pol.reflected.0,0.delta") == Approx(std::arg(p / s) / kRadiansPerDegree).margin(0.02));
    CHECK(matrix_error(row, "pol.reflected.0,0.jones",
                       {is_physics ? std::conj(p) : p, 0, 0, is_physics ? std::conj(s) : s}) < 3e-4);
    CHECK(matrix_error(row, "pol.reflected.0,0.mueller",
                       {sum, gap, 0, 0, gap, sum, 0, 0, 0, 0, both.real(), -both.imag(), 0, 0, both.imag(),
                        both.real()}) < 3e-4);
    CHECK(real(row, "pol.reflected.0,0.mueller.0.0") + real(row, "pol.transmitted.0,0.mueller.0.0") ==
          Approx(1).epsilon(1e-4));
  }
}

constexpr const char* kMatchedPlate = R"(
wavelength: 1
domain: {z: {range: [-0.1, 0.6], boundary: pml}}
grid: {step: 0.002}
materials: {plate: {epsilon: [1.5, 1, 1], mu: [1, 1.5, 1], rotate: [{z: 45}]}}
objects: [{type: box, z: [0, 0.5], material: plate}]
sources:
  x: {type: plane_wave, direction: +z, polarization: p}
  slanted: {type: plane_wave, direction: +z, phi: 40, polarization: [1, 0.5j, 0]}
monitors: {pol: {type: jones}})";

// Its slow axis lies at 45°, and it reflects nothing. It turns x into (x + y)(-j) + (x - y), or x - jy: E
// then turns from x to y, which is clockwise seen along z.
TEST_CASE("polarimetry: a quarter-wave plate has the matrices of a retarder") {
  const Report report = solve(kMatchedPlate);
  REQUIRE(report.rows.size() == 2);
  const Complex straight(0.5, -0.5);
  for (const Row& row : report.rows) {
    CHECK(matrix_error(row, "pol.transmitted.0,0.jones",
                       {straight, -kJ * straight, -kJ * straight, straight}) < 3e-4);
    CHECK(matrix_error(row, "pol.transmitted.0,0.mueller",
                       {1, 0, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 1, 0, 0}) < 3e-4);
  }
  CHECK(matrix_error(report.rows[0], "pol.transmitted.0,0.stokes", {1, 0, 0, 1}) < 3e-4);
}

TEST_CASE("polarimetry: a tilted crystal lit from above has the Jones matrices of the transfer matrix") {
  const Row row = solve(R"(
wavelength: 1
domain: {z: {range: [-0.1, 0.5], boundary: pml}}
grid: {step: 0.002}
materials: {crystal: {epsilon: [[2.5-0.1j, 0.3, 0.2], [0.3, 3, 0.4j], [0.2, -0.4j, 2]]}}
objects: [{type: box, z: [0, 0.4], material: crystal}]
sources: {wave: {type: plane_wave, direction: -z, theta: 35, phi: 20, polarization: p}}
monitors: {pol: {type: polarimetry}})")
                      .rows[0];
  Medium crystal;
  crystal.epsilon = Tensor::diagonal({Complex(2.5, -0.1), 3, 2});
  crystal.epsilon(0, 1) = crystal.epsilon(1, 0) = 0.3;
  crystal.epsilon(0, 2) = crystal.epsilon(2, 0) = 0.2;
  crystal.epsilon(1, 2) = 0.4 * kJ;
  crystal.epsilon(2, 1) = -0.4 * kJ;
  const RealVector down{sind(35) * cosd(20), sind(35) * sind(20), -cosd(35)};
  const RealVector s{-sind(20), cosd(20), 0};
  const auto basis = [&](const RealVector& k) { return std::array{to_complex(cross(s, k)), to_complex(s)}; };
  std::vector<Complex> reflected(4);
  std::vector<Complex> transmitted(4);
  for (const int in : {0, 1}) {
    const SlabResponse response = exact_slab(crystal, {0, 0.4}, down, basis(down)[in]);
    for (const int out : {0, 1}) {
      reflected[2 * out + in] = dot(response.reflected, basis({down[0], down[1], -down[2]})[out]);
      transmitted[2 * out + in] = dot(response.transmitted, basis(down)[out]);
    }
  }
  CHECK(matrix_error(row, "pol.reflected.0,0.jones", reflected) < 5e-4);
  CHECK(matrix_error(row, "pol.transmitted.0,0.jones", transmitted) < 5e-4);
}

TEST_CASE("polarimetry: each order's Mueller matrix predicts the efficiency of a third polarisation") {
  const Report report = solve(R"(
wavelength: 1
domain: {x: {range: [0, 1.6], boundary: periodic}, z: {range: [-0.2, 0.5], boundary: pml}}
grid: {step: 0.025}
materials: {glass: {index: 1.5}}
objects: [{type: box, x: [0, 0.6], z: [0, 0.3], material: glass}, {type: box, z: [0.3, .inf], material: glass}]
sources:
  s: {type: plane_wave, direction: +z, theta: 20, phi: 50, polarization: s}
  third:
    - {type: plane_wave, direction: +z, theta: 20, phi: 50, polarization: p}
    - {type: plane_wave, direction: +z, theta: 20, phi: 50, polarization: s}
monitors: {pol: {type: polarimetry, sources: s}, rt: {type: diffraction}})");
  REQUIRE(report.rows.size() == 3);
  CHECK(report.rows[1].find("pol.reflected.0,0.jones") == nullptr);
  for (const std::string order : {"reflected.-1,0", "transmitted.1,0", "transmitted.-2,0"}) {
    const std::vector<Complex>& mueller = report.rows[0].find("pol." + order + ".mueller")->values;
    const double total = (mueller[0] + mueller[2]).real();
    CHECK(total == Approx(real(report.rows[1], "rt." + order + ".efficiency")).epsilon(0.005));
    CHECK((total + (mueller[4] + mueller[6]).real()) / 2 ==
          Approx(real(report.rows[1], "rt." + order + ".p")).margin(0.005 * total));
  }
}

TEST_CASE("polarimetry: an anisotropic substrate has no transmitted matrices, and walls are refused") {
  const Report report = solve(replaced(kMatchedPlate, "[0, 0.5]", "[0, .inf]"));
  CHECK(warns_of(report, "anisotropic"));
  CHECK(report.rows[0].find("pol.reflected.0,0.jones") != nullptr);
  CHECK(report.rows[0].find("pol.transmitted.0,0.jones") == nullptr);
  CHECK(
      contains(refusal(replaced(kMatchedPlate, "domain: {", "domain: {x: {range: [0, 1], boundary: pec}, ")),
               "no walls"));
}

}  // namespace
}  // namespace afdfd::test
