#include <algorithm>

#include "fdfd/maxwell_operator.hpp"
#include "linalg/reduced_model.hpp"
#include "support/assembling.hpp"
#include "support/solving.hpp"

namespace afdfd::test {
namespace {

Report solve_with_fields(const std::string& scene, bool every_frequency) {
  RunOptions options;
  options.every_frequency = every_frequency;
  options.keep_fields = true;
  return run(parse_scene(scene), options);
}

Index full_frequencies(const Report& report) {
  return std::count_if(report.rows.begin(), report.rows.end(), [&](const Row& row) {
    return row.solved_in_full && row.source == report.rows[0].source;
  });
}

/// The largest difference in any result, over the size of that result or one, whichever is larger.
double departure_from_full_solves(const Report& fast, const std::string& scene) {
  const Report each = solve_with_fields(scene, true);
  REQUIRE(fast.rows.size() == each.rows.size());
  double largest = 0;
  for (std::size_t n = 0; n < fast.rows.size(); ++n) {
    REQUIRE(fast.rows[n].frequency == each.rows[n].frequency);
    REQUIRE(fast.rows[n].results.size() == each.rows[n].results.size());
    REQUIRE(each.rows[n].solved_in_full);
    REQUIRE(fast.rows[n].residual <= 1e-8);
    for (const Result& wanted : each.rows[n].results) {
      const std::vector<Complex>& found = fast.rows[n].find(wanted.name())->values;
      double size = 1;
      for (const Complex value : wanted.values) size = std::max(size, std::abs(value));
      for (std::size_t i = 0; i < found.size(); ++i)
        largest = std::max(largest, std::abs(found[i] - wanted.values[i]) / size);
    }
  }
  return largest;
}

TEST_CASE("the operator with no matrix equals the assembled one") {
  const std::string in_3d = R"(
  x: {range: [0, 0.4], boundary: [pec, pmc]}
  y: {range: [0, 0.4], boundary: periodic}
  z: {range: [0, 0.3], boundary: pml})";
  const auto [domain, metal, bloch] = GENERATE_COPY(table<std::string, std::string, RealVector>(
      {{"{x: {range: [0, 0.5], boundary: pml}}", "box, x: [0.33, 0.45]", {0, 2, -1}},
       {"{x: {range: [0, 0.5], boundary: periodic}, y: {range: [0, 0.4], boundary: [pmc, pml]}}",
        "cylinder, axis: z, center: [0.3, 0.15, 0], radius: 0.13",
        {3, 0, 1}},
       {in_3d, "sphere, center: [0.3, 0.15, 0.1], radius: 0.19", {0, -2, 0}}}));
  Random random(GENERATE(1, 2));
  const Assembled grid(
      filled(R"(
wavelength: 1
domain: $domain
grid: {cells_per_wavelength: 8, pml_cells: 3}
materials: {m: $m}
objects:
  - {type: box, x: [0.13, 0.31], material: m}
  - {type: $metal, material: pec}
sources: {d: {type: dipole, at: [0.05, 0.3, 0.25], moment: [1, 1, 1]}})",
             {{"domain", domain}, {"metal", metal}, {"m", yaml(Medium{random.general(), random.general()})}}),
      bloch);
  const MaxwellMatrices& m = grid.maxwell;
  Vector e = random_vector(random, m.epsilon.rows());
  for (Index n = 0; n < e.size(); ++n) e[n] *= grid.discretization.open_edge(n);
  const Vector h = random_vector(random, m.mu.rows());
  Vector x(e.size() + h.size());
  x << e, h;
  Vector wanted(x.size());
  wanted << m.curl_h * h - m.epsilon * e, m.curl_e * e - m.mu * h;

  const MaxwellOperator apply(grid.discretization,
                              {std::make_shared<PlacedTensor>(kElectric, grid.discretization),
                               std::make_shared<PlacedTensor>(kMagnetic, grid.discretization)},
                              kAllComponents);
  CAPTURE(domain);
  CHECK(relative_difference(wanted, apply(x)) < 1e-14);
}

TEST_CASE("a sketch keeps the length of a vector, however that is spread") {
  Random random(1);
  const Index size = GENERATE(50, 4093, 100'000);
  const Index stride = GENERATE(1, 7, 4093);
  SparseVector sparse(size);
  for (Index n = 0; n < size; n += stride) sparse.insertBack(n) = random.complex(1);
  const Vector dense = sparse;
  CHECK(relative_difference(sketch(dense), sketch(sparse)) < 1e-13);
  // Entries a whole fold apart add up with random signs, so they keep their length only roughly.
  CHECK(sketch(dense).norm() / dense.norm() == Approx(1).margin(stride == 4093 ? 0.9 : 0.2));
}

/// Of layers in vacuum at normal incidence, by their characteristic matrices. Each is an ε and a thickness.
double exact_transmittance(const std::vector<std::pair<Complex, double>>& layers, double k0) {
  Complex e = 1;
  Complex h = 1;
  for (const auto& [epsilon, thickness] : layers) {
    const Complex n = std::sqrt(epsilon);
    const Complex cosine = std::cos(k0 * n * thickness);
    const Complex j_sine = kJ * std::sin(k0 * n * thickness);
    std::tie(e, h) = std::pair(cosine * e + j_sine / n * h, j_sine * n * e + cosine * h);
  }
  return std::norm(2.0 / (e + h));
}

TEST_CASE("the fast sweep finds a resonance narrower than a thousandth of the band") {
  const double gap = GENERATE(0.43, 0.5);
  const std::string scene = filled(R"(
length_unit: m
frequency: {from: 240 MHz, to: 360 MHz, count: 6001}
domain: {z: {range: [-0.1, 0.65], boundary: pml}}
grid: {step: 0.001}
materials: {mirror: {epsilon: -400}}
objects: [{type: box, z: [-0.017, 0], material: mirror}, {type: box, z: [$gap, $gap + 0.017], material: mirror}]
sources: {s: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}})",
                                   {{"gap", number(gap)}});
  const Report fast = solve_with_fields(scene, false);
  std::vector<double> found;
  std::vector<double> exact;
  for (const Row& row : fast.rows) {
    found.push_back(real(row, "rt.T"));
    exact.push_back(exact_transmittance({{-400, 0.017}, {1, gap}, {-400, 0.017}},
                                        2 * kPi * row.frequency / kSpeedOfLight));
  }
  CAPTURE(gap);
  // A thousandth of the band is six steps.
  CHECK(std::count_if(found.begin(), found.end(), [](double t) { return t > 0.5; }) <= 5);
  const auto peak = std::max_element(found.begin(), found.end());
  CHECK(*peak > 0.7);
  CHECK(std::abs((peak - found.begin()) - (std::max_element(exact.begin(), exact.end()) - exact.begin())) <=
        2);
  CHECK(found.front() == Approx(exact.front()).epsilon(0.02));
  CHECK(full_frequencies(fast) <= 20);
  if (gap == 0.5) CHECK(departure_from_full_solves(fast, scene) < 1e-5);
}

const std::string kSweptGrating = R"(
length_unit: um
wavelength: {from: $from, to: $to, count: 121}
domain: {x: {range: [0, 0.8], boundary: periodic}, z: {range: [-0.3, 0.6], boundary: pml}}
grid: {step: 0.05}
materials:
  ridge: $ridge
objects: [{type: box, x: [0, 0.33], z: [0, 0.27], material: ridge}]
sources:
  s: {type: plane_wave, direction: +z, theta: 20, phi: 15, polarization: s}
  p: {type: plane_wave, direction: +z, theta: 20, phi: 15, polarization: p}
monitors: {rt: {type: diffraction}, spot: {type: probe, at: [0.5, 0, 0.1]}, map: {type: fields, z: [0.1, 0.1]}})";

TEST_CASE("the fast sweep crosses the cut-on of a diffraction order") {
  const std::string scene = filled(
      kSweptGrating,
      {{"from", "1.02"}, {"to", "1.1"}, {"ridge", "{epsilon: [2, 2.6, 3.4], rotate: [{y: 35}, {z: 50}]}"}});
  const Report fast = solve_with_fields(scene, false);
  // The grating equation puts it at λ = Λ (sin θ cos φ + √(1 - sin²θ sin²φ)) = 1.061 µm.
  for (const Row& row : fast.rows) {
    const double wavelength = 1e6 * kSpeedOfLight / row.frequency;
    if (std::abs(wavelength - 1.061) < 0.005) continue;
    CHECK((row.find("rt.reflected.-1,0.efficiency") != nullptr) == (wavelength < 1.061));
    CHECK(real(row, "rt.R") + real(row, "rt.T") == Approx(1).margin(1e-3));
  }
  CHECK(full_frequencies(fast) < 60);
  CHECK(departure_from_full_solves(fast, scene) < 1e-5);
}

TEST_CASE("the fast sweep follows dispersive media under a Bloch phase") {
  const std::string lines = R"(
    epsilon: [2, 2.5, 3]
    epsilon_terms: {type: lorentz, strength: [0.1, 0, 0.05], frequency: 220 THz, damping: 10 THz}
    mu_terms: {type: debye, strength: 0.3, relaxation_time: 1 fs}
    rotate: [{y: 30}])";
  const std::string ridge = GENERATE_COPY(
      as<std::string>(), lines,
      "{epsilon: 1, epsilon_terms: {type: drude, frequency: 900 THz, damping: 20 THz}}",
      "{epsilon: 2, epsilon_terms: {type: lorentz, strength: 0.5, frequency: (1 + x)*300 THz}}");
  const std::string scene = filled(kSweptGrating, {{"from", "1.3"}, {"to", "1.45"}, {"ridge", ridge}});
  const Report fast = solve_with_fields(scene, false);
  CAPTURE(ridge);
  CHECK(full_frequencies(fast) < 40);
  CHECK(departure_from_full_solves(fast, scene) < 1e-6);
}

TEST_CASE("the fast sweep serves a dipole on a graded grid, with the frequencies in any order") {
  std::string frequencies = "300 THz";
  Random random(1);
  for (int n = 0; n < 60; ++n) frequencies += ", " + number(300e12 + 2e13 * random.complex(1).real());
  const std::string scene = filled(R"(
length_unit: um
frequency: [$frequencies]
domain: {x: {range: [-0.5, 0.5], boundary: [pmc, pml]}, y: {range: [-0.4, 0.4], boundary: pml}}
grid: {step: 0.05, pml_cells: 8, refine: [{x: [0, 0.2], step: 0.02}]}
materials: {rod: {epsilon: 6}}
objects: [{type: cylinder, center: [0.1, 0, 0], axis: z, radius: 0.2, material: rod}]
sources: {d: {type: dipole, at: [-0.2, 0.1, 0], moment: [1, 0, 1]}}
monitors: {out: {type: flux, x: [0.4, 0.4]}, spot: {type: probe, at: [0.3, 0.3, 0]}})",
                                   {{"frequencies", frequencies}});
  const Report fast = solve_with_fields(scene, false);
  CHECK(full_frequencies(fast) < 20);
  CHECK(departure_from_full_solves(fast, scene) < 1e-6);
}

TEST_CASE("the fast sweep keeps the digits of a power that is a small difference of large flows") {
  const double radius = GENERATE(0.002, 0.005);
  const Report fast = solve_with_fields(filled(R"(
length_unit: um
wavelength: {from: 0.9, to: 1.1, count: 60}
domain: {x: {range: [-0.4, 0.4], boundary: pml}, y: {range: [-0.4, 0.4], boundary: pml}}
grid: {cells_per_wavelength: 15}
materials: {glass: {epsilon: 2.25}}
objects: [{type: cylinder, axis: z, center: [0, 0, 0], radius: $radius, material: glass}]
sources: {s: {type: plane_wave, direction: +x, polarization: p}}
monitors: {cs: {type: scattering}})",
                                               {{"radius", number(radius)}}),
                                        false);
  // A lossless rod absorbs nothing.
  for (const Row& row : fast.rows)
    CHECK(std::abs(real(row, "cs.absorption")) < 3e-4 * real(row, "cs.scattering"));
  CHECK(std::any_of(fast.warnings.begin(), fast.warnings.end(),
                    [](const std::string& text) { return contains(text, "round-off"); }) == (radius < 0.003));
}

TEST_CASE("the fast sweep keeps the digits of a faint transmission") {
  const Report fast = solve_with_fields(R"(
length_unit: m
frequency: {from: 240 MHz, to: 360 MHz, count: 101}
domain: {z: {range: [-0.2, 0.4], boundary: pml}}
grid: {step: 0.0002}
materials: {shield: {epsilon: -400}}
objects: [{type: box, z: [0, 0.12], material: shield}]
sources: {s: {type: plane_wave, direction: +z, polarization: s}}
monitors: {rt: {type: diffraction}})",
                                        false);
  for (const Row& row : fast.rows) {
    const double exact = exact_transmittance({{-400, 0.12}}, 2 * kPi * row.frequency / kSpeedOfLight);
    REQUIRE(exact < 1e-11);
    CHECK(real(row, "rt.T") / exact == Approx(1).margin(5e-3));
  }
}

}  // namespace
}  // namespace afdfd::test
