// Ferrites and magnetised plasmas against their equations of motion, textbook tensors and exact solutions.

#include "core/degrees.hpp"
#include "support/biased_media.hpp"
#include "support/exact.hpp"
#include "support/random_media.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

constexpr double kElementaryCharge = 1.602176634e-19;
constexpr double kElectronMass = 9.1093837015e-31;
constexpr double kFaradsPerMetre = 8.8541878128e-12;
/// For g = 2, in GHz/Oe. It is the electron's cyclotron frequency too.
constexpr double kGigahertzPerOersted = 2.799248987e-3;

const std::string kBiasedSlab = R"(materials:
  m: {$material}
length_unit: mm
frequency: $frequency
domain: {z: {range: [-4, 9], boundary: pml}}
objects: [{type: box, z: [0, 5], material: m}]
sources:
  s: {type: plane_wave, direction: +z, theta: $theta, phi: 20, polarization: s}
  p: {type: plane_wave, direction: +z, theta: $theta, phi: 20, polarization: p}
monitors: {rt: {type: diffraction}}
)";

std::string biased_slab(const std::string& material, const std::string& frequency = "10 GHz", int theta = 0) {
  return filled(kBiasedSlab, {{"material", material}, {"frequency", frequency}, {"theta", number(theta)}});
}

Medium biased_medium(const std::string& material, const RealVector& metres = {},
                     const std::string& more = "") {
  return parse_scene(biased_slab(material) + more).objects[0].material->at(metres).at_frequency(1e10);
}

std::string ferrite_with(const std::string& keys) { return "mu_terms: {type: ferrite, " + keys + "}"; }
std::string plasma_with(const std::string& keys) { return "epsilon_terms: {type: plasma, " + keys + "}"; }

double tensor_gap(const Tensor& found, const Tensor& wanted) {
  return (found - wanted).magnitude() / wanted.magnitude();
}

TEST_CASE("gyrotropy: a ferrite has Polder's tensor in any units and either convention") {
  const std::string keys = GENERATE(
      "saturation_magnetization: 1780 G, bias: 1500 Oe, direction: [1, -2, 2], damping: 0.01",
      "saturation_magnetization: 178 mT, bias: [0.05 T, -1 kOe, 1000 G], damping: 0.01",
      "saturation_magnetization: (1780/4/pi) kA/m, bias: (1.5e6/4/pi) A/m, direction: [1, -2, 2], damping: "
      "0.01",
      "saturation_magnetization: 0.89 kG, bias: 750 Oe, g_factor: 4, direction: [1, -2, 2], damping: 0.01",
      "magnetization_frequency: 1780*2.799248987 MHz, larmor_frequency: 1500*2.799248987 MHz, "
      "direction: [1, -2, 2], linewidth: (2*0.01*9400/2.799248987) Oe, linewidth_frequency: 9.4 GHz");
  const std::string convention = GENERATE("", "convention: physics");
  CAPTURE(keys, convention);
  const Tensor wanted =
      polder_tensor(10, 1500 * kGigahertzPerOersted, 1780 * kGigahertzPerOersted, 0.01, {1, -2, 2});
  CHECK(tensor_gap(biased_medium(ferrite_with(keys), {}, convention).mu, wanted) < 1e-8);
}

TEST_CASE("gyrotropy: a linewidth is the full width of the absorption at half its height") {
  const auto absorption = [](double oersteds) {
    const Tensor mu = biased_medium(ferrite_with(fmt::format("saturation_magnetization: 1000 G, bias: {} Oe, "
                                                             "direction: +z, linewidth: 40 Oe, "
                                                             "linewidth_frequency: 10 GHz",
                                                             10 / kGigahertzPerOersted + oersteds)))
                          .mu;
    return -(mu(0, 0) - kJ * mu(0, 1)).imag();
  };
  CHECK(absorption(0) == Approx(1000.0 / 20));
  for (const double side : {-20, 20}) CHECK(absorption(side) == Approx(absorption(0) / 2));
}

TEST_CASE("gyrotropy: a plasma has the cold-plasma tensor") {
  // 8.978663 Hz times the root of the density in m^-3.
  const std::string keys =
      GENERATE("density: 1e18 m^-3, bias: 0.15 T, direction: [2, 1, -2], collision_rate: 2e9*pi",
               "density: 1e12/cm^3, bias: [1 kG, 500 G, -1 kG], collision_rate: (2e9*pi)/s",
               "density: 5e10 cm^-3, effective_mass: 0.05, charge: 1, bias: -75 G, direction: [2, 1, -2], "
               "damping: 1 GHz",
               "frequency: 8.97866282 GHz, cyclotron_frequency: 1500*2.799248987 MHz, direction: [2, 1, -2], "
               "damping: 1 GHz");
  CAPTURE(keys);
  const Tensor wanted = cold_plasma_tensor(10, 8.97866282, 1500 * kGigahertzPerOersted, 1, {2, 1, -2});
  CHECK(tensor_gap(biased_medium(plasma_with(keys)).epsilon, wanted) < 1e-8);
  CHECK(tensor_gap(biased_medium(plasma_with("frequency: 9 GHz, damping: 1 GHz")).epsilon,
                   cold_plasma_tensor(10, 9, 0, 1, {0, 0, 1})) < 1e-14);
}

TEST_CASE("gyrotropy: electrons obey the Lorentz force and spins obey Gilbert's equation") {
  const Complex s = 2 * kPi * 1e10 * kJ;
  const ComplexVector drive{Complex(1, 2), Complex(-0.5, 0.3), 0.7};
  const ComplexVector tesla{0.1, -0.2, 0.2};
  const std::string bias = "bias: [0.1 T, -0.2 T, 0.2 T], ";

  const Tensor epsilon = biased_medium(plasma_with(bias + "density: 1e18 m^-3, collision_rate: 3e9")).epsilon;
  const ComplexVector v = s * kFaradsPerMetre / (-kElementaryCharge * 1e18) * (epsilon * drive - drive);
  const ComplexVector force = -kElementaryCharge * (drive + cross(v, tesla));
  CHECK(length((s + 3e9) * kElectronMass * v - force) < 1e-8 * length(force));

  // μ₀M lies along the bias, and is half as large.
  const Tensor mu = biased_medium(ferrite_with(bias + "saturation_magnetization: 0.15 T, damping: 0.02")).mu;
  const ComplexVector m = mu * drive - drive;
  const ComplexVector torque =
      -kElementaryCharge / kElectronMass * (cross(m, tesla) + 0.5 * cross(tesla, drive)) +
      0.02 / 0.3 * s * cross(tesla, m);
  CHECK(length(s * m - torque) < 1e-8 * length(torque));
}

TEST_CASE("gyrotropy: the field that turns with the electrons is the one absorbed") {
  const std::string material = GENERATE(
      ferrite_with(
          "magnetization_frequency: 0.5 GHz, larmor_frequency: 10 GHz, damping: 0.05, direction: +z"),
      plasma_with("frequency: 2 GHz, cyclotron_frequency: 10 GHz, damping: 0.5 GHz, direction: +z"));
  // Each has E along x at first, and along y a quarter of a period later.
  const auto [convention, with, against] = GENERATE(table<std::string, std::string, std::string>(
      {{"engineering", "[1, -1j, 0]", "[1, 1j, 0]"}, {"physics", "[1, 1j, 0]", "[1, -1j, 0]"}}));
  const Report report =
      solve(replaced(replaced(biased_slab(material), "polarization: s", "polarization: " + with),
                     "polarization: p", "polarization: " + against) +
            "convention: " + convention);
  CHECK(real(report.rows[0], "rt.A") > 0.4);
  CHECK(real(report.rows[1], "rt.A") < 0.01);
}

TEST_CASE("gyrotropy: the bias turns and transforms with its material") {
  const std::string terms =
      ferrite_with("magnetization_frequency: 5 GHz, larmor_frequency: 3 GHz, direction: [1, 2, 3]") + ", " +
      plasma_with("frequency: 6 GHz, cyclotron_frequency: 4 GHz, direction: [z, 0, 1]");
  const RealVector point{0, 0, 2e-3};
  const auto check = [&](const std::string& keys, const RealVector& ferrite, const RealVector& plasma,
                         const Tensor& jacobian) {
    CAPTURE(keys);
    const auto mapped = [&](const Tensor& t) {
      return 1.0 / jacobian.determinant() * t.rotated(jacobian.adjugate());
    };
    const Medium medium = biased_medium(terms + ", " + keys, point);
    CHECK(tensor_gap(medium.mu, mapped(polder_tensor(10, 3, 5, 0, ferrite))) < 1e-12);
    CHECK(tensor_gap(medium.epsilon, mapped(cold_plasma_tensor(10, 6, 4, 0, plasma))) < 1e-12);
  };
  check("rotate: [{z: 90}, {x: 90}]", {-2, -3, 1}, {0, -1, 2}, Tensor::identity());
  check("axes: {a: [0, 1, 0], b: [1, 0, 0], c: [0, 0, 1]}", {2, 1, 3}, {0, 2, 1}, Tensor::identity());
  check("virtual_position: [2*x + z, y - 0.5*x, z^2]", {1, 2, 3}, {2, 0, 1},
        Tensor::from_columns({2, -0.5, 0}, {0, 1, 0}, {1, 0, 4}));
  check("virtual_position: [x + z, y, -3*z]", {1, 2, 3}, {2, 0, 1},
        Tensor::from_columns({1, 0, 0}, {0, 1, 0}, {1, 0, -3}));

  const Scene ring = parse_scene(R"(
    frequency: 10 GHz
    domain: {x: {range: [-0.1, 0.1], boundary: pml}, y: {range: [-0.1, 0.1], boundary: pml}}
    materials:
      m: {coordinates: cylindrical,
          mu_terms: {type: ferrite, magnetization_frequency: 5 GHz, larmor_frequency: 3 GHz, direction: [0, 1, 0]}}
    background: m
    sources: {d: {type: dipole, at: [0, 0, 0], moment: [0, 0, 1]}})");
  CHECK(tensor_gap(ring.background->at({0.03, 0.04, 0}).at_frequency(1e10).mu,
                   polder_tensor(10, 3, 5, 0, {-4, 3, 0})) < 1e-12);
}

TEST_CASE("gyrotropy: a pole with any strength is the inverse that defines it") {
  const Tensor root = Random(3).crystal();
  const Pole pole{root * root, {0.7, 0.2, 1.1}, {0.3, -0.5, 0.4}};
  const Complex s = 1.3 * kJ;
  const ComplexVector drive{1, 2, Complex(0, 3)};
  const ComplexVector y = root.adjugate() * (pole.at_frequency(1.3 / (2 * kPi)) * drive) / root.determinant();
  CHECK(length((0.7 + 0.2 * s + 1.1 * s * s) * y + s * cross(to_complex(pole.gyration), y) - root * drive) <
        1e-12);
}

TEST_CASE("gyrotropy: slabs agree with the transfer matrix under both methods") {
  // Faraday's geometry, Voigt's, and neither.
  const auto [bias, theta] =
      GENERATE(table<RealVector, int>({{{0, 0, 1}, 0}, {{0, -1, 0}, 0}, {{1, 2, 2}, 0}, {{2, -1, 1}, 35}}));
  const bool is_ferrite = GENERATE(true, false);
  const std::string direction = fmt::format("direction: [{}, {}, {}]", bias[0], bias[1], bias[2]);
  const std::string material =
      is_ferrite
          ? "epsilon: 4, " + ferrite_with(
                                 "magnetization_frequency: 5 GHz, larmor_frequency: 6 GHz, "
                                 "damping: 0.05, " +
                                 direction)
          : plasma_with("frequency: 9 GHz, cyclotron_frequency: 6 GHz, damping: 0.6 GHz, " + direction);
  const std::string scene =
      biased_slab(material, theta == 0 ? "{from: 4 GHz, to: 14 GHz, count: 6}" : "10 GHz", theta) +
      "grid: {step: 0.04}";
  const RealVector k{sind(theta) * cosd(20), sind(theta) * sind(20), cosd(theta)};
  const RealVector s{-sind(20), cosd(20), 0};
  for (const Report& report : {solve(scene), step(scene)}) {
    double worst = 0;
    for (const Row& row : report.rows) {
      const double f = row.frequency / 1e9;
      const Medium medium = is_ferrite ? Medium{4.0 * Tensor::identity(), polder_tensor(f, 6, 5, 0.05, bias)}
                                       : Medium{cold_plasma_tensor(f, 9, 6, 0.6, bias)};
      const SlabResponse exact = exact_slab(medium, {0, 5e-3 * row.frequency / kSpeedOfLight}, k,
                                            to_complex(row.source == "s" ? s : cross(s, k)));
      worst = std::max({worst, length(vector(row, "rt.reflected.0,0.E") - exact.reflected),
                        length(vector(row, "rt.transmitted.0,0.E") - exact.transmitted)});
    }
    CAPTURE(material, theta, report.stats.stepping.has_value());
    CHECK(worst < 8e-4);
  }
}

TEST_CASE("gyrotropy: rods scatter to one side as their series says under both methods") {
  const bool is_ferrite = GENERATE(true, false);
  const std::string scene = filled(
      R"(
    length_unit: m
    wavelength: 1
    domain: {x: {range: [-0.5, 0.5], boundary: pml}, y: {range: [-0.5, 0.5], boundary: pml}}
    grid: {step: 1/80, pml_cells: 10}
    materials: {m: {$material}}
    objects: [{type: cylinder, axis: z, center: [0, 0, 0], radius: 0.2, material: m}]
    sources: {w: {type: plane_wave, direction: +x, polarization: $e}}
    monitors: {left: {type: probe, at: [0.1, 0.35, 0]}, right: {type: probe, at: [0.1, -0.35, 0]}})",
      {{"e", is_ferrite ? "[0, 0, 1]" : "[0, 1, 0]"},
       {"material",
        is_ferrite ? "epsilon: 3, " + ferrite_with("magnetization_frequency: 0.4*c0/1 m, direction: +z, "
                                                   "larmor_frequency: 0.3*c0/1 m, damping: 0.02")
                   : plasma_with("frequency: 0.55*c0/1 m, cyclotron_frequency: 0.5*c0/1 m, direction: +z, "
                                 "damping: 0.02*c0/1 m")}});
  const Tensor tensor = is_ferrite ? polder_tensor(1, 0.3, 0.4, 0.02, {0, 0, 1})
                                   : cold_plasma_tensor(1, 0.55, 0.5, 0.02, {0, 0, 1});
  const auto exact = [&](double y) {
    return field_beside_biased_rod(0.2, is_ferrite ? 3 : 1, tensor, {0.1, y, 0});
  };
  REQUIRE(std::abs(exact(0.35) - exact(-0.35)) > 0.1);
  for (const Report& report : {solve(scene), step(scene)}) {
    for (const auto& [name, y] : {std::pair<std::string, double>("left", 0.35), {"right", -0.35}}) {
      const Complex found = is_ferrite ? report.rows[0].value(name + ".E.2")
                                       : kVacuumImpedance * report.rows[0].value(name + ".H.2");
      CAPTURE(is_ferrite, name, report.stats.stepping.has_value());
      CHECK(std::abs(found - exact(y)) < 4e-3);
    }
  }
}

TEST_CASE("gyrotropy: the default grid resolves the wave across a bias") {
  // μ is near zero, so the index is 11 although no element of the tensor exceeds 1.3.
  const Report report = solve(biased_slab(
      "epsilon: 4, " + ferrite_with("magnetization_frequency: 5 GHz, larmor_frequency: 4 GHz, direction: +y"),
      "5.95 GHz"));
  const RealVector s{-sind(20), cosd(20), 0};
  const SlabResponse exact = exact_slab({4.0 * Tensor::identity(), polder_tensor(5.95, 4, 5, 0, {0, 1, 0})},
                                        {0, 5e-3 * 5.95e9 / kSpeedOfLight}, {0, 0, 1}, to_complex(s));
  CHECK(length(vector(report.rows[0], "rt.reflected.0,0.E") - exact.reflected) < 0.01);
}

TEST_CASE("gyrotropy: a mirror keeps only the bias that is normal to it") {
  const std::string scene = R"(
    wavelength: 1
    domain: {x: {range: [-0.5, 0.5], boundary: pml$symmetry}, z: {range: [-0.5, 0.5], boundary: pml}}
    grid: {step: 0.05}
    materials:
      m: {mu_terms: {type: ferrite, magnetization_frequency: 0.4*c0/1 m, larmor_frequency: 0.2*c0/1 m, direction: $bias}}
    objects: [{type: box, x: [-0.2, 0.2], z: [-0.1, 0.2], material: m}]
    sources: {w: {type: plane_wave, direction: +z, polarization: [0, 1, 0]}}
    monitors: {point: {type: probe, at: [0.3, 0, 0.3]}})";
  const auto with = [&](const std::string& bias, const std::string& symmetry = ", symmetry: true") {
    return filled(scene, {{"bias", bias}, {"symmetry", symmetry}});
  };
  for (const char* bias : {"-x", "[1, 5*x, -3*x]"})
    CHECK(difference(solve(with(bias)), solve(with(bias, "")), "point.E") < 1e-8);
  for (const char* bias : {"+y", "+z", "[x, 0, 0]", "[x, 1, 0]"})
    CHECK_THAT(refusal(with(bias)), Catch::Contains("not symmetric") && Catch::Contains("mu_terms"));
}

TEST_CASE("gyrotropy: doubtful terms are refused with the reason") {
  const std::string saturated = "saturation_magnetization: 1780 G, ";
  const std::string biased = saturated + "bias: 1 kOe, direction: +z, ";
  const auto [material, reason] = GENERATE_COPY(table<std::string, std::string>({
      {ferrite_with(saturated + "bias: 1000, direction: +z"), "'bias' needs a unit"},
      {ferrite_with(saturated + "bias: 1 GHz, direction: +z"), "must be a magnetic field"},
      {ferrite_with(saturated + "bias: 1 kOe"), "needs the bias's 'direction'"},
      {ferrite_with(saturated + "direction: +z"), "needs the key 'bias'"},
      {ferrite_with(saturated + "bias: [0, 0, 0]"), "bias with no direction"},
      {ferrite_with(saturated + "bias: [0, 0, 1 T], direction: +z"), "has its own direction"},
      {ferrite_with(saturated + "bias: -1 Oe, direction: +z"), "reverse 'direction'"},
      {ferrite_with(biased + "linewidth: 40 Oe"), "add 'linewidth_frequency'"},
      {ferrite_with(biased + "damping: -0.01"), "negative 'damping'"},
      {ferrite_with("magnetization_frequency: 4 GHz, larmor_frequency: 10 GHz, direction: +z"),
       "infinite 'mu' at 10 GHz"},
      {ferrite_with("magnetization_frequency: 4 GHz, larmor_frequency: 6 GHz, direction: [1, 2, 3]"),
       "singular 'mu' at 10 GHz"},
      {ferrite_with(biased + "damping: {ordinary: 0.1, extraordinary: 0.2}") + ", optic_axis: [0, 0, 1]",
       "takes one value"},
      {ferrite_with(saturated + "bias: {ordinary: 1 T, extraordinary: 2 T}, direction: +z") +
           ", optic_axis: [0, 0, 1]",
       "a size or a vector"},
      {"epsilon_terms: {type: ferrite}", "move it to 'mu_terms'"},
      {plasma_with("density: 1e18"), "'density' needs a unit"},
      {plasma_with("frequency: 1 GHz, cyclotron_frequency: 10 GHz, direction: +x"),
       "infinite 'epsilon' at 10 GHz"},
      {plasma_with("frequency: 1 GHz, collision_rate: 1e9 s^-1"), "as in 1e9/s"},
      {plasma_with("frequency: 1 GHz, collision_rate: 1 meV"), "as 'damping'"},
      {plasma_with("frequency: 1 GHz, effective_mass: 0.1"), "remove it"},
  }));
  CHECK_THAT(refusal(biased_slab(material, "{from: 1 GHz, to: 19 GHz, count: 3}")), Catch::Contains(reason));
}

TEST_CASE("gyrotropy: parameters may have the names of units") {
  const Medium medium =
      biased_medium("epsilon: T*G/s + 8/m^3 + 6/A/m, " +
                        ferrite_with("saturation_magnetization: G kG, bias: T T, direction: +z"),
                    {}, "parameters: {T: 0.2, G: 2, A: 3, s: 0.4, m: 2}");
  CHECK(medium.epsilon(0, 0).real() == Approx(3));
  const double both = 2000 * kGigahertzPerOersted;
  CHECK(tensor_gap(medium.mu, polder_tensor(10, both, both, 0, {0, 0, 1})) < 1e-8);
}

}  // namespace
}  // namespace afdfd::test
