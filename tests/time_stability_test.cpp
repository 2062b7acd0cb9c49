// Poynting's theorem: with no source, a closed box keeps its energy, and loss only lowers it.

#include <algorithm>

#include "support/random_media.hpp"
#include "support/stepping.hpp"

namespace afdfd::test {
namespace {

/// The pulse lasts 2.8 widths, and has some strength in every mode of the grid.
const std::string kBox = R"(
  wavelength: 4
  domain: {x: {range: [-1, 1], boundary: $wall}, y: {range: [-1, 1], boundary: $wall}, z: {range: [-1, 1], boundary: $wall}}
  grid: $grid
  time: {steps: $steps, precision: $precision, pulse: {type: modulated_gaussian, width: 1 m/c0}}
  materials: {m: $material, around: $around}
  background: around
  objects: [{type: sphere, center: [0.03, -0.05, 0.02], radius: 0.6, material: m}$more]
  sources: {d: {type: dipole, at: [0.45, 0.2, -0.3], moment: [1, 2, 3]}}
  monitors: {stored: {type: energy, every: 50}})";

/// From the end of the pulse on.
std::vector<double> energies(std::map<std::string, std::string> values) {
  values.insert({{"wall", "pec"},
                 {"grid", "{step: 1/6}"},
                 {"steps", "4000"},
                 {"precision", "double"},
                 {"around", "{epsilon: 1}"},
                 {"more", ""}});
  const Report report = step(filled(kBox, values));
  const Trace& energy = trace(report, "stored.energy_t");
  std::vector<double> late;
  for (Index n = 0; n < energy.frames; ++n) {
    if (time_of(energy, n) > 4 / kSpeedOfLight) late.push_back(energy.values[n]);
  }
  REQUIRE(late.size() > 50);
  REQUIRE(late[0] > 0);
  return late;
}

double drift(const std::vector<double>& energies) {
  const auto [least, most] = std::minmax_element(energies.begin(), energies.end());
  return (*most - *least) / energies[0];
}

/// The largest rise from one value to the next, over the first.
double worst_rise(const std::vector<double>& energies) {
  double worst = -kInfinity;
  for (std::size_t n = 1; n < energies.size(); ++n) worst = std::max(worst, energies[n] - energies[n - 1]);
  return worst / energies[0];
}

const std::string kStrongCrystal = "epsilon: [1, 10, 100], rotate: [{z: 30}, {x: 50}]";

TEST_CASE("a box around a strong crystal keeps its energy for 100000 steps") {
  const auto [precision, bound] = GENERATE(table<std::string, double>({{"single", 1e-3}, {"double", 1e-11}}));
  CHECK(drift(energies(
            {{"material", "{" + kStrongCrystal + "}"}, {"steps", "100000"}, {"precision", precision}})) <
        bound);
}

TEST_CASE("a conductivity only lowers the energy") {
  const std::vector<double> late = energies(
      {{"material", "{conductivity: [1e-4, 0, 3e-5], " + kStrongCrystal + "}"}, {"steps", "100000"}});
  CHECK(worst_rise(late) < 0);
  CHECK(late.back() < 0.5 * late.front());
}

/// Real and symmetric, with principal values spread over decades.
std::string spread_tensor(Random& random, double least, double most) {
  ComplexVector values;
  for (const Axis a : kAxes) values[a] = least * std::pow(most / least, random.between(0, 1));
  const Tensor turn = Tensor::rotation(2, random.between(0, 180)) *
                      Tensor::rotation(0, random.between(0, 180)) *
                      Tensor::rotation(1, random.between(0, 180));
  return yaml(Tensor::diagonal(values).rotated(turn).hermitian_part());
}

TEST_CASE("random positive tensors keep the energy and random conductivities lower it") {
  const int seed = GENERATE(range(0, 8));
  CAPTURE(seed);
  Random random(seed);
  const auto medium = [&] {
    const std::string epsilon = spread_tensor(random, 0.5, 100);
    return "epsilon: " + epsilon + ", mu: " + spread_tensor(random, 0.5, 10);
  };
  const std::string material = medium();
  std::map<std::string, std::string> values{
      {"material", "{" + material + "}"},
      {"around", "{" + medium() + "}"},
      {"wall", std::array{"pec", "pmc", "periodic", "[pec, pmc]"}[seed % 4]},
      {"grid",
       seed % 3 == 0 ? "{step: 1/4, refine: [{x: [0, 0.2], z: [0.3, 0.4], step: 0.1}]}" : "{step: 1/5}"},
      {"more",
       seed < 4 ? "" : ", {type: cylinder, axis: y, center: [-0.5, 0, 0.4], radius: 0.33, material: pec}"}};
  CHECK(drift(energies(values)) < 1e-11);

  values["material"] = "{" + material + ", conductivity: " + spread_tensor(random, 1e-5, 1) + "}";
  CHECK(worst_rise(energies(values)) < 0);
}

TEST_CASE("dispersive terms store energy and only their damping takes it") {
  const auto material = [](const std::string& damping, const std::string& more) {
    return filled(R"({epsilon: [1, 2, 3], rotate: [{z: 30}, {x: 50}],
      epsilon_terms: [{type: drude, frequency: [1e8, 3e9, 0], damping: $g},
                      {type: lorentz, strength: [1, 0, 4], frequency: 2e8, damping: $g}$more],
      mu_terms: {type: lorentz, strength: [0, 1, 2], frequency: 1e8, damping: $g}})",
                  {{"g", damping}, {"more", more}});
  };
  CHECK(drift(energies({{"material", material("0", "")}})) < 1e-11);
  CHECK(worst_rise(energies(
            {{"material", material("1e6", ", {type: debye, strength: 1, relaxation_time: 1 ns}")}})) < 0);
}

TEST_CASE("an open domain filled with a tilted crystal empties") {
  const std::string epsilon = GENERATE("[2, 3, 4]", "[1, 10, 100]");
  const Report report = step(filled(R"(
    wavelength: 8
    domain: {x: {range: [-1, 1], boundary: pml}, y: {range: [-1, 1], boundary: pml}, z: {range: [-1, 1], boundary: pml}}
    grid: {step: 1/4, pml_cells: 6}
    time: {steps: 20000, pulse: {type: modulated_gaussian, width: 4 m/c0}}
    materials: {m: {epsilon: $epsilon, rotate: [{z: 30}, {x: 50}]}}
    background: m
    sources: {d: {type: dipole, at: [0.1, 0.2, -0.3], moment: [1, 2, 3]}}
    monitors: {stored: {type: energy, every: 100}})",
                                    {{"epsilon", epsilon}}));
  const std::vector<double>& energy = trace(report, "stored.energy_t").values;
  const double peak = real(report.rows[0], "stored.peak");
  CHECK(*std::max_element(energy.begin() + 100, energy.end()) < 1e-6 * peak);
  CHECK(warns_of(report, "graded absorber"));
  CHECK(report.stats.stepping->absorber_reflection > 0);
}

TEST_CASE("a thin PML that feeds a guided mode is deepened") {
  const std::string scene = R"(
    wavelength: 1
    domain: {x: {range: [-0.5, 0.5], boundary: pml}, z: {range: [-0.875, 0.875], boundary: periodic}}
    grid: {step: 0.05, pml_cells: 8}
    materials: {m: {epsilon: 2}}
    objects: [{type: box, x: [-0.1, 0.15], z: [-0.3, 0.35], material: m}]
    sources: {d: {type: dipole, at: [-0.38, 0, -0.67], moment: [1, 0, 0]}}
    monitors: {point: {type: probe, at: [0.4, 0, 0.7]}})";
  const Report report = step(scene);
  CHECK(warns_of(report, "began again with 20 cells"));
  CHECK(difference(report, solve(replaced(scene, "pml_cells: 8", "pml_cells: 20")), "point.E") < 1e-3);
}

TEST_CASE("a medium with gain stops the run and is named") {
  const std::string scene = R"(
    wavelength: 1
    domain: {z: {range: [0, 4], boundary: pml}}
    grid: {step: 0.02}
    materials: {pumped: {epsilon: 12, conductivity: -0.02, gain: true}}
    objects: [{type: box, z: [2, 3], material: pumped}]
    sources: {w: {type: plane_wave, direction: +z, polarization: s}})";
  const std::string time = GENERATE("", "\n    time: {steps: 20000}");
  CHECK_THROWS_AS(step(scene + time), RunError);
  CHECK_THROWS_WITH(step(scene + time),
                    Catch::Contains("grow without bound") && Catch::Contains("in 'pumped'"));
}

TEST_CASE("a step is allowed up to the Courant limit and no further") {
  const std::string scene = R"(
    wavelength: 2
    domain: {x: {range: [0, 1], boundary: periodic}, z: {range: [0, 1], boundary: pec}}
    grid: {step: [0.1, 1, 0.05]}
    time: {step: $share*sqrt(0.25*9/(10^2 + 20^2))*1 m/c0, steps: 3000}
    materials: {m: {epsilon: 0.25, mu: 9}}
    background: m
    sources: {d: {type: dipole, at: [0.3, 0, 0.4], moment: [0, 1, 0]}}
    method: fdtd)";
  const Report report =
      step(replaced(filled(scene, {{"share", "1"}}), "[0.1, 1, 0.05]", "{x: 0.1, z: 0.05}"));
  CHECK(report.stats.stepping->stability_limit ==
        Approx(1.5 / std::sqrt(500) / kSpeedOfLight).epsilon(1e-12));
  const std::string message = refusal(filled(scene, {{"share", "1.001"}}));
  CAPTURE(message);
  CHECK(message.starts_with("scene:5:"));
  CHECK(contains(message, "stability limit of 223.76 ps"));
}

}  // namespace
}  // namespace afdfd::test
