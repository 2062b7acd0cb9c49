// Dipoles, probes, flux and orders against closed forms.

#include "core/degrees.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

bool is_near(Complex found, Complex wanted, double share) {
  return std::abs(found - wanted) < share * std::abs(wanted);
}

TEST_CASE("a current sheet radiates half its field to each side") {
  const Row row = solve_row(R"(
length_unit: mm
wavelength: 10
domain: {y: {range: [-5, 5], boundary: pml}}
grid: {step: 0.02}
sources: {sheet: {type: dipole, at: [0, 0.013, 0], moment: [0, 0, 2]}}
monitors:
  at: {type: probe, at: [0, 2.513, 0]}
  below: {type: flux, y: [-3, -3]}
  box: {type: flux, y: [-1, 2]})");
  CHECK(is_near(row.value("at.E.2"), kJ * kVacuumImpedance, 1e-4));
  CHECK(is_near(row.value("at.H.0"), kJ, 1e-4));
  CHECK(is_near(row.value("below.power"), -kVacuumImpedance / 2, 1e-4));
  CHECK(is_near(row.value("box.power"), kVacuumImpedance, 1e-4));
  CHECK(row.find("box.power")->unit == "W/m^2");
}

TEST_CASE("a line current radiates the same power through any box") {
  const Row row = solve_row(R"(
length_unit: cm
wavelength: 1
domain: {x: {range: [-0.5, 0.5], boundary: pml}, z: {range: [-0.5, 0.5], boundary: pml}}
grid: {step: 0.01}
sources: {wire: {type: dipole, at: [0, 0, 0], moment: [0, 1, 0]}}
monitors:
  small: {type: flux, x: [-0.113, 0.087], z: [-0.05, 0.2345]}
  large: {type: flux}
  beside: {type: flux, x: [0.1, 0.333], z: [-0.2, 0.111]})");
  const double exact = kVacuumImpedance * (2 * kPi / 0.01) / 8;
  CHECK(is_near(row.value("small.power"), exact, 1e-3));
  CHECK(is_near(row.value("large.power"), row.value("small.power"), 1e-8));
  CHECK(std::abs(row.value("beside.power")) < 1e-8 * exact);
}

TEST_CASE("a point dipole has Hertz's field and power") {
  const Row row = solve_row(R"(
length_unit: mm
wavelength: 1
domain:
  x: {range: [0, 0.4], boundary: [pmc, pml]}
  y: {range: [0, 0.4], boundary: [pmc, pml]}
  z: {range: [0, 0.4], boundary: [pec, pml]}
grid: {step: 0.025, pml_cells: 7}
sources: {d: {type: dipole, at: [0, 0, 0], moment: [0, 0, 1/8]}}
monitors: {at: {type: probe, at: [0.3, 0.2, 0]}, out: {type: flux}})");
  // With its seven images, the moment is 1 A·m.
  const double k = 2 * kPi / 1e-3;
  const double r = std::hypot(0.3e-3, 0.2e-3);
  const Complex jkr = kJ * k * r;
  const Complex exact =
      -kJ * kVacuumImpedance * k / (4 * kPi * r) * (1.0 + 1.0 / jkr + 1.0 / (jkr * jkr)) * std::exp(-jkr);
  CHECK(is_near(row.value("at.E.2"), exact, 0.01));
  CHECK(is_near(8.0 * row.value("out.power"), kVacuumImpedance * k * k / (12 * kPi), 0.01));
}

TEST_CASE("a dipole on or near a conductor radiates as it does with its image") {
  const auto [solid, height] =
      GENERATE(table<std::string, double>({{"[-.inf, 0]", 0}, {"[-.inf, 0]", 0.002}, {"[0, 0]", 0.002}}));
  const Row row = solve_row(filled(R"(
wavelength: 1
domain: {x: {range: [-0.5, 0.5], boundary: pml}, y: {range: [-0.2, 0.6], boundary: pml}}
grid: {step: 0.02}
objects: [{type: box, y: $solid, material: pec}]
sources: {d: {type: dipole, at: [0, $height, 0], moment: [0, 1, 0]}}
monitors: {out: {type: flux}, below: {type: flux, y: [-0.1, -0.1]}})",
                                   {{"solid", solid}, {"height", number(height)}}));
  CHECK(is_near(row.value("out.power"), 2 * kVacuumImpedance * 2 * kPi / 16, 0.02));
  CHECK(real(row, "below.power") == 0);
}

TEST_CASE("a probe beside a face sees its own side of the jump") {
  const double face = GENERATE(0.0, 0.0013, 0.0042);
  const Row row = solve_row(filled(R"(
wavelength: 1
domain: {z: {range: [-0.3, 0.3], boundary: pml}}
grid: {step: 0.005}
materials: {m: {epsilon: 12, mu: 2}}
objects: [{type: box, z: [$face, .inf], material: m}]
sources: {w: {type: plane_wave, direction: +z, theta: 45, polarization: [1, 1, -1]}}
monitors: {out: {type: probe, at: [0, 0, $face - 1e-6]}, in: {type: probe, at: [0, 0, $face + 1e-6]}})",
                                   {{"face", number(face)}}));
  CHECK(is_near(12.0 * row.value("in.E.2"), row.value("out.E.2"), 0.04));
  CHECK(is_near(2.0 * row.value("in.H.2"), row.value("out.H.2"), 0.04));
  CHECK(is_near(row.value("in.E.0"), row.value("out.E.0"), 1e-3));
}

TEST_CASE("monitors see the whole plane wave on both sides of the total-field surface") {
  const Row row = solve_row(R"(
wavelength: 1
domain: {x: {range: [-0.5, 0.5], boundary: pml}, y: {range: [-0.5, 0.5], boundary: pml}}
grid: {step: 0.005}
materials: {m: {index: 1.5}}
background: m
sources:
  w: {type: plane_wave, direction: +x, theta: 30, phi: 60, polarization: s, total_field: {type: box, x: [-0.2, 0.2], y: [-0.2, 0.2]}}
monitors:
  in: {type: probe, at: [0.1, 0.05, 0.3]}
  on: {type: probe, at: [0.2, -0.2, 0.3]}
  out: {type: probe, at: [-0.5, 0.4, 0.3]}
  plane: {type: flux, x: [0.1, 0.1], y: [-0.303, 0.397]})");
  const RealVector k = 3 * kPi * RealVector(cosd(30), sind(30) * cosd(60), sind(30) * sind(60));
  const ComplexVector s{0, -sind(60), cosd(60)};
  for (const auto& [name, at] : std::map<std::string, RealVector>{
           {"in", {0.1, 0.05, 0.3}}, {"on", {0.2, -0.2, 0.3}}, {"out", {-0.5, 0.4, 0.3}}}) {
    const ComplexVector e = std::exp(-kJ * dot(k, at)) * s;
    CHECK(length(vector(row, name + ".E") - e) < 1e-3);
    CHECK(length(kVacuumImpedance * vector(row, name + ".H") - cross(to_complex(k / (2 * kPi)), e)) < 2e-3);
  }
  CHECK(is_near(row.value("plane.power"), 0.7 * 1.5 * cosd(30) / (2 * kVacuumImpedance), 1e-3));
}

TEST_CASE("a weak blazed grating sends light to the orders that the Born approximation names") {
  // δε = a exp(-2πjx/Λ) adds +2π/Λ to the wave vector, and nothing else.
  const Row row = solve_row(R"(
wavelength: 1
domain: {x: {range: [0, 2], boundary: periodic}, z: {range: [-0.2, 0.2], boundary: pml}}
grid: {step: 0.01}
materials: {m: {epsilon: 1 + 0.01*exp(-1j*pi*x), gain: true}}
objects: [{type: box, z: [-0.01, 0.01], material: m}]
sources: {w: {type: plane_wave, direction: +z, theta: 10, polarization: s}}
monitors: {rt: {type: diffraction}})");
  const double cosine = std::sqrt(1 - std::pow(sind(10) + 0.5, 2));
  const Complex amplitude = -kJ * kPi * 0.01 * 0.02 / cosine;
  CHECK(is_near(row.value("rt.transmitted.1,0.E.1"), amplitude, 0.01));
  CHECK(is_near(row.value("rt.transmitted.1,0.s"), std::norm(amplitude) * cosine / cosd(10), 0.01));
  CHECK(real(row, "rt.transmitted.-1,0.efficiency") < 1e-15);
  CHECK(row.find("rt.reflected.-2,0.efficiency") != nullptr);
  CHECK(row.find("rt.reflected.2,0.efficiency") == nullptr);
}

TEST_CASE("a symmetric grating between walls equals its periodic whole") {
  const auto [wall, polarization] = GENERATE(table<std::string, std::string>({{"pmc", "s"}, {"pec", "p"}}));
  const auto solve_with = [polarization = polarization](const std::string& x_axis) {
    return solve_row(filled(R"(
wavelength: 1
domain: {x: $x, z: {range: [-0.4, 0.6], boundary: pml}}
grid: {step: 0.025}
materials: {m: {epsilon: 4}}
objects: [{type: box, x: [-0.21, 0.21], z: [0, 0.3], material: m}]
sources: {w: {type: plane_wave, direction: +z, polarization: $e}}
monitors: {rt: {type: diffraction}})",
                            {{"x", x_axis}, {"e", polarization}}));
  };
  const Row half = solve_with("{range: [0, 0.7], boundary: " + wall + "}");
  const Row whole = solve_with("{range: [-0.7, 0.7], boundary: periodic}");
  for (const char* path :
       {"rt.R", "rt.T", "rt.transmitted.1,0.efficiency", "rt.reflected.-1,0.E.0", "rt.reflected.-1,0.E.1"})
    CHECK(std::abs(half.value(path) - whole.value(path)) < 1e-7);
}

TEST_CASE("an uneven substrate gives T with a warning in place of orders") {
  const Report report = solve(R"(
wavelength: 1
domain: {x: {range: [0, 0.05], boundary: periodic}, z: {range: [-0.5, 0.5], boundary: pml}}
grid: {step: 0.005}
materials: {m: {index: [2, 3, 1 + x]}}
objects: [{type: box, z: [0, .inf], material: m}]
sources: {w: {type: plane_wave, direction: +z, polarization: [1, 1j, 0]}}
monitors: {rt: {type: diffraction}})");
  CHECK(warns_of(report, "no transmitted orders"));
  CHECK(is_near(report.rows[0].value("rt.T"), (8.0 / 9 + 3.0 / 4) / 2, 1e-3));
}

}  // namespace
}  // namespace afdfd::test
