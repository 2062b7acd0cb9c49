// Ferrites and magnetised plasmas in time: Poynting's theorem, Onsager's relation, and open boundaries.

#include <algorithm>

#include "fdtd/kernel.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

/// Frequencies are in units of c0 over a metre.
std::string biased_terms(const std::string& kind, const std::string& direction, double loss) {
  const std::string ferrite =
      "mu_terms: {type: ferrite, magnetization_frequency: 0.5*c0/1 m, larmor_frequency: $larmor*c0/1 m, "
      "damping: "
      "$loss, "
      "direction: $direction}";
  const std::string plasma =
      "epsilon_terms: {type: plasma, frequency: 0.6*c0/1 m, cyclotron_frequency: 0.35*c0/1 m, damping: "
      "$loss*c0/1 m, "
      "direction: $direction}";
  return filled(
      kind == "plasma" ? plasma
      : kind == "both" ? ferrite + ", " + plasma
                       : ferrite,
      {{"direction", direction}, {"loss", number(loss)}, {"larmor", kind == "latched" ? "0" : "0.3"}});
}

const std::string kBiasedBox = R"(
  wavelength: 4
  domain: {$domain}
  grid: {step: 1/4}
  time: {steps: $steps, precision: $precision, pulse: {type: modulated_gaussian, width: 1 m/c0}}
  materials: {m: {epsilon: [1, 2, 3], $terms}}
  objects: [{type: $shape, center: [0.03, -0.05, 0.02], radius: 0.7, material: m}]
  sources: {d: {type: dipole, at: [0.45, 0, -0.3], moment: [1, 2, 3]}}
  monitors: {stored: {type: energy, every: 100}, point: {type: probe, at: [-0.2, 0, 0.3]}})";

std::string biased_box(int dimensions, const std::string& terms, int steps,
                       const std::string& precision = "double") {
  return filled(kBiasedBox, {{"domain", std::string("x: {range: [-1, 1], boundary: [pec, pmc]}, ") +
                                            (dimensions == 3 ? "y: {range: [-1, 1], boundary: pec}, " : "") +
                                            "z: {range: [-1, 1], boundary: periodic}"},
                             {"shape", dimensions == 3 ? "sphere" : "cylinder, axis: y"},
                             {"terms", terms},
                             {"steps", number(steps)},
                             {"precision", precision}});
}

/// From the end of the pulse on, over the first of them.
std::vector<double> late_energies(const std::string& scene) {
  const Report report = step(scene);
  const std::vector<double>& all = trace(report, "stored.energy_t").values;
  REQUIRE(all.size() > 20);
  REQUIRE(all[1] > 0);
  std::vector<double> late(all.begin() + 1, all.end());
  for (double& energy : late) energy /= all[1];
  return late;
}

double energy_spread(const std::string& scene) {
  const std::vector<double> late = late_energies(scene);
  const auto [least, most] = std::minmax_element(late.begin(), late.end());
  return *most - *least;
}

TEST_CASE("gyrotropy: a box keeps its energy with any bias and loss only lowers it") {
  const std::string kind = GENERATE("ferrite", "plasma", "latched");
  const auto [dimensions, direction] =
      GENERATE(table<int, std::string>({{2, "+y"}, {2, "+x"}, {2, "[z, 1, x]"}, {3, "[1, -2, 3]"}}));
  CAPTURE(kind, dimensions, direction);
  CHECK(energy_spread(biased_box(dimensions, biased_terms(kind, direction, 0), 3000)) < 1e-10);
  const std::vector<double> late =
      late_energies(biased_box(dimensions, biased_terms(kind, direction, 1e-3), 3000));
  CHECK(std::adjacent_find(late.begin(), late.end(), std::less_equal()) == late.end());
}

TEST_CASE("gyrotropy: single precision does not make a lossless box grow") {
  const std::string kind = GENERATE("ferrite", "plasma");
  CAPTURE(kind);
  CHECK(energy_spread(biased_box(2, biased_terms(kind, "[1, -2, 3]", 0), 100'000, "single")) < 1e-2);
}

TEST_CASE("gyrotropy: every kernel takes the same steps") {
  const std::string scene = biased_box(3, biased_terms("both", "[1, -2, 3]", 0.01), 100);
  RunOptions options;
  options.kernel = "reference";
  const Report plain = step(scene, options);
  for (const Kernel& kernel : vector_kernels()) {
    options.kernel = kernel.name;
    const Report tuned = step(scene, options);
    for (const char* result : {"point.E", "point.H", "stored.final"})
      CHECK(difference(tuned, plain, result) < 1e-11);
  }
}

TEST_CASE("gyrotropy: source and probe may change places only if the bias is reversed") {
  const std::string scene = R"(
    wavelength: [1, 1.3]
    domain: {x: {range: [-0.6, 0.6], boundary: pml}, y: {range: [-0.6, 0.6], boundary: pml}}
    grid: {step: 0.05}
    time: {tolerance: 1e-6}
    materials: {m: {epsilon: 2, $terms}}
    objects: [{type: cylinder, axis: z, center: [0.02, 0.03, 0], radius: 0.25, material: m}]
    sources: {d: {type: dipole, at: $from, moment: $moment}}
    monitors: {point: {type: probe, at: $to}})";
  const auto method = GENERATE(false, true);
  const auto received = [&](const std::string& direction, bool is_swapped) {
    const std::array<std::string, 2> places{"[-0.35, 0.1, 0]", "[0.15, 0.36, 0]"};
    const std::string text = filled(scene, {{"terms", biased_terms("both", direction, 0.1)},
                                            {"from", places[is_swapped ? 1 : 0]},
                                            {"to", places[is_swapped ? 0 : 1]},
                                            {"moment", is_swapped ? "[1, 0, 0]" : "[0, 0, 1]"}});
    return (method ? step(text) : solve(text)).rows[0].value(is_swapped ? "point.E.2" : "point.E.0");
  };
  const Complex forward = received("[1, 2, 2]", false);
  CHECK(std::abs(received("[-1, -2, -2]", true) / forward - 1.0) < 1e-4);
  CHECK(std::abs(received("[1, 2, 2]", true) / forward - 1.0) > 0.3);
}

TEST_CASE("gyrotropy: a medium without loss does not grow in an open domain") {
  const std::string kind = GENERATE("ferrite", "plasma");
  const std::string direction = GENERATE("+z", "[1, 1, 1]");
  CAPTURE(kind, direction);
  const Report report = step(filled(R"(
    wavelength: 2
    domain: {x: {range: [-0.5, 0.5], boundary: pml}, y: {range: [-0.5, 0.5], boundary: pml}}
    grid: {step: 0.125, pml_cells: 8}
    time: {steps: 10000, pulse: {type: modulated_gaussian, width: 1 m/c0}}
    materials: {m: {$terms}}
    objects: [{type: box, y: [-.inf, 0.125], material: m}]
    sources: {d: {type: dipole, at: [-0.1, 0.05, 0], moment: [1, 0, 1]}}
    monitors: {stored: {type: energy, every: 100}})",
                                    {{"terms", biased_terms(kind, direction, 0)}}));
  const std::vector<double>& energy = trace(report, "stored.energy_t").values;
  CHECK(*std::max_element(energy.begin() + 50, energy.end()) < energy[1]);
  CHECK(warns_of(report, "graded absorber"));
  CHECK_FALSE(warns_of(report, "made the fields grow"));
}

TEST_CASE("gyrotropy: no wave travels where the effective permeability is negative") {
  // μ is 1/3 and κ is -4/3, so a line current's field is K₀(2π√5 r).
  const std::string material = GENERATE(
      "mu: [[1/3 - 0.01j, -4j/3, 0], [4j/3, 1/3 - 0.01j, 0], [0, 0, 1]]",
      "mu_terms: {type: ferrite, magnetization_frequency: c0/1 m, larmor_frequency: c0/2 m, damping: 0.005, "
      "direction: +z}");
  const Report report = step(filled(R"(
    wavelength: 1
    domain: {x: {range: [-0.45, 0.45], boundary: pec}, y: {range: [-0.45, 0.45], boundary: pec}}
    grid: {step: 0.03}
    time: {tolerance: 1e-4}
    materials: {m: {$material}}
    background: m
    sources: {d: {type: dipole, at: [-0.18, -0.18, 0], moment: [0, 0, 1]}}
    monitors: {near: {type: probe, at: [-0.06, -0.06, 0]}, far: {type: probe, at: [0.18, 0.18, 0]}})",
                                    {{"material", material}}));
  const auto exact = [](double offset) { return std::cyl_bessel_k(0, 2 * kPi * std::sqrt(10) * offset); };
  CHECK(std::abs(report.rows[0].value("far.E.2") / report.rows[0].value("near.E.2")) ==
        Approx(exact(0.36) / exact(0.12)).epsilon(0.04));
}

TEST_CASE("gyrotropy: a plasma that cuts off one circular wave may run into the PML") {
  // Along the bias, each circular wave meets Fresnel's step, with n² = 1 - fp²/f(f ∓ fc).
  const std::string scene = filled(R"(
    frequency: 0.7*c0/1 m
    domain: {z: {range: [-1, 2], boundary: pml}}
    grid: {step: 0.005}
    materials: {m: {$terms}}
    objects: [{type: box, z: [0, .inf], material: m}]
    sources: {w: {type: plane_wave, direction: +z, polarization: [1, 0, 0]}}
    monitors: {echo: {type: probe, at: [0, 0, -0.5], field: scattered}})",
                                   {{"terms", biased_terms("plasma", "+z", 0)}});
  Complex wanted;
  for (const double cyclotron : {-0.35, 0.35}) {
    const Complex n = std::conj(std::sqrt(Complex(1 - 0.36 / (0.7 * (0.7 - cyclotron)))));
    wanted += (1.0 - n) / (1.0 + n) / 2.0 * std::polar(1.0, -0.7 * kPi);
  }
  for (const Report& report : {solve(scene), step(scene)}) {
    CHECK(std::abs(report.rows[0].value("echo.E.0") - wanted) < 2e-4);
    CHECK_FALSE(warns_of(report, "backward"));
  }
}

}  // namespace
}  // namespace afdfd::test
